// Each part of the addon adds its functions to the exports.
#pragma once

#include <napi.h>

void ExportListing(Napi::Env env, Napi::Object exports);
void ExportBitsets(Napi::Env env, Napi::Object exports);
void ExportText(Napi::Env env, Napi::Object exports);

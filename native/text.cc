#include "addon.h"

void ExportText(Napi::Env, Napi::Object) {}

#include "addon.h"

#ifdef _WIN32
#include <windows.h>
#endif

static Napi::Object Init(Napi::Env env, Napi::Object exports) {
  ExportListing(env, exports);
  ExportBitsets(env, exports);
  ExportText(env, exports);
#ifdef _WIN32
  exports["ansiCodePage"] = Napi::Function::New(
      env, [](const Napi::CallbackInfo& info) -> Napi::Value { return Napi::Number::New(info.Env(), GetACP()); });
#endif
  return exports;
}

NODE_API_MODULE(shiftfind, Init)

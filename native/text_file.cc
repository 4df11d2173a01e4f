#include "text_file.h"

#ifdef _WIN32

#include <windows.h>

#include <string>

// A path on a share that is too long for this fails to open, and so is left to Node.
ReadableFile::ReadableFile(const char* path) {
  std::wstring wide(std::char_traits<char>::length(path) + 1, L'\0');
  MultiByteToWideChar(CP_UTF8, 0, path, -1, wide.data(), static_cast<int>(wide.size()));
  // With the prefix, a file named "con" or "nul" is no device.
  if (wide.size() > 2 && wide[1] == L':') wide.insert(0, L"\\\\?\\");
  DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  // A link is not followed: it has another stamp than its target, and so is left to Node too.
  HANDLE handle =
      CreateFileW(wide.c_str(), GENERIC_READ, sharing, nullptr, OPEN_EXISTING, FILE_FLAG_OPEN_REPARSE_POINT, nullptr);
  handle_ = reinterpret_cast<intptr_t>(handle);
}

ReadableFile::~ReadableFile() {
  if (reinterpret_cast<HANDLE>(handle_) != INVALID_HANDLE_VALUE) CloseHandle(reinterpret_cast<HANDLE>(handle_));
}

std::optional<FileStamp> ReadableFile::Stamp() const {
  HANDLE handle = reinterpret_cast<HANDLE>(handle_);
  FILE_BASIC_INFO basic;
  LARGE_INTEGER size;
  if (handle == INVALID_HANDLE_VALUE || !GetFileInformationByHandleEx(handle, FileBasicInfo, &basic, sizeof basic) ||
      (basic.FileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) || !GetFileSizeEx(handle, &size)) {
    return {};
  }
  auto since_1970 = [](LARGE_INTEGER ticks) { return (ticks.QuadPart - 116444736000000000) / 1e4; };
  return FileStamp{static_cast<double>(size.QuadPart), since_1970(basic.LastWriteTime), since_1970(basic.ChangeTime)};
}

bool ReadableFile::Read(uint64_t offset, uint8_t* into, size_t length) const {
  OVERLAPPED at = {};
  at.Offset = static_cast<DWORD>(offset);
  at.OffsetHigh = static_cast<DWORD>(offset >> 32);
  DWORD read = 0;
  return ReadFile(reinterpret_cast<HANDLE>(handle_), into, static_cast<DWORD>(length), &read, &at) && read == length;
}

#else

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __APPLE__
#define st_mtim st_mtimespec
#define st_ctim st_ctimespec
#endif

// A pipe under the name of a file must not block the thread.
ReadableFile::ReadableFile(const char* path) : handle_(open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {}

ReadableFile::~ReadableFile() {
  if (handle_ >= 0) close(handle_);
}

std::optional<FileStamp> ReadableFile::Stamp() const {
  struct stat found;
  if (fstat(handle_, &found) != 0 || !S_ISREG(found.st_mode)) return {};
  auto in_ms = [](timespec time) { return time.tv_sec * 1e3 + time.tv_nsec / 1e6; };
  return FileStamp{static_cast<double>(found.st_size), in_ms(found.st_mtim), in_ms(found.st_ctim)};
}

bool ReadableFile::Read(uint64_t offset, uint8_t* into, size_t length) const {
  return pread(handle_, into, length, offset) == static_cast<ssize_t>(length);
}

#endif

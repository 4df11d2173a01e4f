#ifdef _WIN32

#include <windows.h>

#include "folder_reader.h"

namespace {

// The \\?\ prefix lifts the limit of 260 characters, and keeps trailing dots and spaces in names.
std::wstring SearchPattern(const std::string& path) {
  std::string pattern = path;
  if (path.rfind("\\\\", 0) != 0) {
    pattern = "\\\\?\\" + path;
  } else if (path.rfind("\\\\?\\", 0) != 0) {
    pattern = "\\\\?\\UNC" + path.substr(1);
  }
  pattern += pattern.back() == '\\' ? "*" : "\\*";
  int size = static_cast<int>(pattern.size());
  std::wstring wide(pattern.size(), L'\0');
  wide.resize(MultiByteToWideChar(CP_UTF8, 0, pattern.data(), size, wide.data(), size));
  return wide;
}

// Only junctions and symbolic links name another place. Cloud placeholders and deduplicated files are
// reparse points too, but they are the file or folder itself.
EntryKind KindOf(const WIN32_FIND_DATAW& entry) {
  bool reparsed = entry.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT;
  if (reparsed && IsReparseTagNameSurrogate(entry.dwReserved0)) return EntryKind::kLink;
  return entry.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? EntryKind::kFolder : EntryKind::kFile;
}

ReadError LastError() {
  switch (GetLastError()) {
    case ERROR_NO_MORE_FILES:
    case ERROR_FILE_NOT_FOUND:  // An empty drive has not even a "." entry.
      return ReadError::kNone;
    case ERROR_PATH_NOT_FOUND:
    case ERROR_DIRECTORY:
    case ERROR_DELETE_PENDING:
      return ReadError::kMissing;
    case ERROR_ACCESS_DENIED:
      return ReadError::kDenied;
    default:
      return ReadError::kOther;
  }
}

}  // namespace

ReadError ReadFolder(const std::string& path, const EntryVisitor& visit) {
  WIN32_FIND_DATAW entry;
  HANDLE search = FindFirstFileExW(SearchPattern(path).c_str(), FindExInfoBasic, &entry, FindExSearchNameMatch, nullptr,
                                   FIND_FIRST_EX_LARGE_FETCH);
  if (search == INVALID_HANDLE_VALUE) return LastError();
  char name[MAX_PATH * 3 + 1];
  do {
    int size = WideCharToMultiByte(CP_UTF8, 0, entry.cFileName, -1, name, sizeof name, nullptr, nullptr);
    std::string_view view(name, size > 0 ? size - 1 : 0);
    if (!view.empty() && view != "." && view != "..") visit(view, KindOf(entry));
  } while (FindNextFileW(search, &entry));
  ReadError error = LastError();
  FindClose(search);
  return error;
}

#endif

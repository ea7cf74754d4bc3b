#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

struct sqlite3;
struct sqlite3_stmt;

namespace quire {

/// Every commit survives the death of the process. A synced one, and all before it, survive a power cut.
enum class Durability { written, synced };

/// An SQLite file in WAL mode. Errors are thrown as Failures that name the file.
class Database {
 public:
  using Value = std::variant<std::int64_t, std::string_view>;
  using Values = std::initializer_list<Value>;

  class Row {
   public:
    explicit Row(sqlite3_stmt* statement) : statement_(statement) {}
    [[nodiscard]] std::int64_t integer(int column) const;
    [[nodiscard]] std::string text(int column) const;

   private:
    sqlite3_stmt* statement_;
  };

  /// `versions[n]` is the SQL that takes the file from version n to n + 1. A later file is refused.
  Database(std::filesystem::path file, const std::vector<std::string>& versions);

  /// One statement. Returns the number of rows that it changed.
  int run(const std::string& sql, Values values = {}, const std::function<void(const Row&)>& each = {});
  /// The first column of the last row; empty if there is no row.
  std::string text(const std::string& sql, Values values = {});
  /// All of `work`, or none.
  void commit(Durability durability, const std::function<void()>& work);
  /// Empties the write-ahead log, which still holds rows that have been deleted.
  void empty_log() { script("PRAGMA wal_checkpoint(TRUNCATE)"); }

 private:
  void check(int status) const;
  void script(const std::string& sql);

  std::filesystem::path file_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
  std::map<std::string, std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>> statements_;
};

/// Copies an SQLite file as it is at one moment, and leaves its version alone. `while_locked` runs at that
/// moment, and other connections wait with their changes only until it returns.
void copy_database(const std::filesystem::path& file, const std::filesystem::path& copy,
                   const std::function<void()>& while_locked);

}  // namespace quire

// This program is its own fork server. A copy tries what a filter must not, and says what it found.

#include "core/system/fork_server.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sched.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <csignal>
#include <thread>

#include "core/system/files.hpp"
#include "daemon/confine/confinement.hpp"

namespace quire {
namespace {

int probe(const std::vector<std::string>& files) {
  int inherited = 0;
  for (int fd = 2; fd < 100; ++fd) inherited += fcntl(fd, F_GETFD) >= 0 ? 1 : 0;
  const long sibling = syscall(SYS_clone, CLONE_PARENT | SIGCHLD, 0, 0, 0, 0);
  if (sibling == 0) _exit(0);
  rlimit output{};
  getrlimit(RLIMIT_FSIZE, &output);
  write_all(STDOUT_FILENO,
            fmt::format("own={} other={} socket={} sibling={} inherited={} leader={} output={} word={} in={}",
                        open(files.at(0).c_str(), O_RDONLY) >= 0, open(files.at(1).c_str(), O_RDONLY) >= 0,
                        socket(AF_INET, SOCK_STREAM, 0) >= 0, sibling > 0, inherited, getpgrp() == getpid(),
                        output.rlim_max, std::getenv("WORD"), std::filesystem::current_path().string()));
  return 7;
}

class Standby : public testing::Test {
 protected:
  void SetUp() override {
    if (landlock_version() == 0) GTEST_SKIP() << "The kernel has no Landlock.";
    for (const auto& file : files_) Descriptor::open(file, O_WRONLY | O_CREAT);
  }

  /// What a copy that may read only one of the two files says.
  std::string probe_with(std::size_t own) {
    const Confinement confinement({.read = {files_.at(own)}}, {.output = 1000 + own}, 0);
    Pipe said = make_pipe();
    const Launch launch{.program = program_,
                        .arguments = {files_.at(own), files_.at(1 - own)},
                        .environment = {{"WORD=a=" + std::to_string(own)}},
                        .descriptors = {-1, said.write.get()},
                        .own_group = true,
                        .folder = "/usr",
                        .restraints = confinement.restraints()};
    for (int tries = 0; tries < 6000; ++tries, std::this_thread::sleep_for(std::chrono::milliseconds(10))) {
      auto copy = server_.copy_for(launch);
      if (!copy) continue;
      EXPECT_EQ(copy->wait().code, 7);
      said.write.close();
      std::string text(1000, '\0');
      text.resize(read_some(said.read.get(), text));
      return text;
    }
    return "The server never became ready.";
  }

  ScratchFolder folder_;
  std::array<std::string, 2> files_{folder_.path() / "first", folder_.path() / "second"};
  std::filesystem::path program_ = std::filesystem::read_symlink("/proc/self/exe");
  ForkServer server_{program_, fork_server_restraints(), -1};
};

TEST_F(Standby, ConfinesEachCopyToItsOwnJob) {
  const std::string confined = "own=true other=false socket=false sibling=false inherited=0 leader=true ";
  EXPECT_EQ(probe_with(0), confined + "output=1000 word=a=0 in=/usr");
  EXPECT_EQ(probe_with(1), confined + "output=1001 word=a=1 in=/usr");
}

TEST_F(Standby, GivesNoCopyThatWouldBeUnconfinedOrOfAnotherProgram) {
  ASSERT_THAT(probe_with(0), testing::StartsWith("own=true"));
  Launch launch{.program = program_, .environment = std::vector<std::string>{}, .own_group = true};
  EXPECT_FALSE(server_.copy_for(launch));
  launch.restraints.emplace();
  launch.program = "/bin/true";
  EXPECT_FALSE(server_.copy_for(launch));
}

}  // namespace
}  // namespace quire

int main(int argc, char** argv) {
  if (argc == 2 && argv[1] == quire::fork_server_flag) _exit(quire::probe(quire::serve_forks([] {})));
  testing::InitGoogleMock(&argc, argv);
  return RUN_ALL_TESTS();
}

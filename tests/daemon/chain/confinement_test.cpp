#include "daemon/confine/confinement.hpp"

#include <gmock/gmock.h>
#include <seccomp.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>

namespace quire {
namespace {

TEST(Confinement, NamesEachGap) {
  EXPECT_THAT(confinement_gaps(6, true), testing::IsEmpty());
  EXPECT_THAT(confinement_gaps(2, true), testing::ElementsAre(testing::HasSubstr("signals")));
  EXPECT_THAT(confinement_gaps(7, false), testing::ElementsAre(testing::HasSubstr("seccomp")));
}

/// Exits with 0 if, on a kernel that seems to lack Landlock, the gap is reported and the rest still holds.
void confine_without_landlock() {
  scmp_filter_ctx kernel = seccomp_init(SCMP_ACT_ALLOW);
  seccomp_rule_add(kernel, SCMP_ACT_ERRNO(ENOSYS), seccomp_syscall_resolve_name("landlock_create_ruleset"),
                   0);
  seccomp_load(kernel);
  const auto gaps = confinement_gaps();
  const bool reported = !gaps.empty() && gaps.front().find("no Landlock") != std::string::npos;
  _exit(reported && Confinement({}, {}, 0).restraints().enter() == 0 && socket(AF_INET, SOCK_STREAM, 0) < 0
            ? 0
            : 1);
}

TEST(Confinement, WorksWithoutLandlock) {
  EXPECT_EXIT(confine_without_landlock(), testing::ExitedWithCode(0), "");
}

}  // namespace
}  // namespace quire

#include "scheduler/access/access.hpp"
#include <gtest/gtest.h>
#include "tests/scheduler/jobs/example_jobs.hpp"

namespace quire {
namespace {

std::optional<Denial> denial(const std::optional<Refusal>& refusal) {
  return refusal ? std::optional(refusal->denial()) : std::nullopt;
}

Caller claimed(const std::string& name) {
  return {.name = name, .confidential = true};
}

Caller signed_in(const std::string& name) {
  return {.name = name, .proof = Proof::password, .confidential = true};
}

TEST(Access, APreviewTakesAllThatThePaperTakes) {
  for (const QueueAccess& access : {QueueAccess{.users = {"alice"}, .proofs = {Proof::release}},
                                    QueueAccess{.users = {"alice"}, .secure_release = true}}) {
    const Queue queue{.access = access};
    EXPECT_EQ(denial(check_access(claimed("alice"), QueueAction::submit, queue)), std::nullopt);
    EXPECT_EQ(denial(check_access(claimed("alice"), QueueAction::preview, queue)), Denial::needs_sign_in);
    EXPECT_EQ(denial(check_access(signed_in("bob"), QueueAction::preview, queue)), Denial::forbidden);
    EXPECT_EQ(denial(check_access(signed_in("alice"), QueueAction::preview, queue)), std::nullopt);
  }
  EXPECT_EQ(denial(check_access(claimed("anyone"), QueueAction::preview, Queue{})), std::nullopt);
}

TEST(Access, TheStricterOfTheJobsRulesAndItsQueuesApplies) {
  const Queue open;
  const Queue closed{.access = {.users = {"bob"}}};
  const Holds locked{.lock = Lock{.needs_name = true}};
  const Job of_open = ExampleJob(locked, make_policy(open, "/")).uploaded().job;
  const Job of_closed = ExampleJob(locked, make_policy(closed, "/")).uploaded().job;
  const Caller alice = signed_in("alice");
  for (const Queue* current : {&open, &closed, static_cast<const Queue*>(nullptr)}) {
    EXPECT_EQ(denial(check_access(alice, JobAction::release, of_closed, current)), Denial::forbidden);
    EXPECT_EQ(check_access(alice, JobAction::release, of_open, current).has_value(), current == &closed);
  }
}

TEST(Access, AJobNeedsTlsForEveryActionEvenWhenItsQueueHasGone) {
  const Job job = ExampleJob({}, policy_for("board", "hall", {.require_tls = true})).job;
  const Caller plain{.name = "alice", .proof = Proof::password, .admin = true};
  for (const JobAction action : {JobAction::list, JobAction::read_details, JobAction::add_document,
                                 JobAction::change, JobAction::release, JobAction::release_with_password}) {
    EXPECT_EQ(denial(check_access(plain, action, job, nullptr)), Denial::needs_tls);
    EXPECT_EQ(denial(check_access(claimed("alice"), action, job, nullptr)), std::nullopt);
  }
}

TEST(Access, OthersMayOnlyListAJobAndAnAdministratorMayNotAddToIt) {
  const Job job = ExampleJob().job;
  Caller admin = signed_in("root");
  admin.admin = true;
  EXPECT_FALSE(check_access(claimed("bob"), JobAction::list, job, nullptr));
  for (const JobAction action :
       {JobAction::read_details, JobAction::add_document, JobAction::change, JobAction::release}) {
    EXPECT_TRUE(check_access(claimed("bob"), action, job, nullptr));
    EXPECT_EQ(check_access(admin, action, job, nullptr).has_value(), action == JobAction::add_document);
  }
}

TEST(Access, APersonalUrlReleasesNoLockedJob) {
  const Job job = ExampleJob({.lock = Lock{"hash"}}).uploaded().job;
  const Caller phone{.name = "alice", .proof = Proof::personal_url};
  EXPECT_EQ(denial(check_access(phone, JobAction::release, job, nullptr)), Denial::needs_sign_in);
  EXPECT_FALSE(check_access(claimed("bob"), JobAction::release_with_password, job, nullptr));
}

}  // namespace

}  // namespace quire

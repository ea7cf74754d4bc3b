// Adds the usage of a million jobs to the job store in a state folder, as the daemon does when a job ends.
// They come from 2,000 users in 40 groups, who each print on two of 100 queues, over two years.

#include <fmt/core.h>
#include <random>
#include <span>
#include "scheduler/store/job_store.hpp"

int main(int count, char** arguments) {
  using namespace quire;
  constexpr int days = 730;
  constexpr int jobs = 1'000'000;
  if (count != 2) return 2;
  try {
    JobStore store(std::span(arguments, count)[1]);
    std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): every run measures the same data.
    const Day first = std::chrono::year(2030) / 1 / 1;
    store.commit(Durability::written, [&] {
      for (std::int64_t job = 0; job < jobs; ++job) {
        const auto user = random() % 2000;
        const std::string queue = fmt::format("queue{}", (user + random() % 2) % 100);
        store.usage().add({fmt::format("user{}", user),
                           {"staff", fmt::format("group{}", user % 40)},
                           queue,
                           queue,
                           first + std::chrono::days(job * days / jobs),
                           {1, 3, 3, 2, {3, 1, 1400}}});
      }
    });
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}

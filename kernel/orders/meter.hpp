// Effort is counted in steps, not in seconds, so that a run can be repeated exactly.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>

namespace rainbowpath::ordering {

class Meter {
 public:
  // `poll` is called every few milliseconds. It returns whether to stop, or throws.
  explicit Meter(std::function<bool()> poll) : poll_(std::move(poll)) {}

  void spend(int64_t work) { spent_ += work; }
  int64_t spent() const { return spent_; }

  bool poll() { return poll_(); }
  bool stopped() {
    if (!stopped_ && spent_ >= next_poll_) {
      next_poll_ = spent_ + kWorkBetweenPolls;
      stopped_ = poll_();
    }
    return stopped_;
  }

 private:
  static constexpr int64_t kWorkBetweenPolls = 1 << 20;

  std::function<bool()> poll_;
  int64_t spent_ = 0;
  int64_t next_poll_ = kWorkBetweenPolls;
  bool stopped_ = false;
};

}  // namespace rainbowpath::ordering

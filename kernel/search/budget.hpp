// Memory and time. Every large allocation is counted, and every long loop ticks a clock.
//
// Work is counted, not timed, so that the engines take turns in the same way on every run.
// One unit is very roughly a nanosecond.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <new>
#include <thread>

namespace rainbow {

using Work = std::uint64_t;

struct Stopped {};

// Shared by the threads of one search.
class Budget {
 public:
  Budget(std::size_t memory_limit, bool poll_always)
      : limit_(memory_limit), poll_always_(poll_always) {}

  void take(std::size_t bytes) {
    std::size_t used = used_.fetch_add(bytes) + bytes;
    if (used > limit_) {
      used_ -= bytes;
      throw std::bad_alloc();
    }
    for (std::size_t peak = peak_; peak < used && !peak_.compare_exchange_weak(peak, used);) {
    }
  }
  void give_back(std::size_t bytes) { used_ -= bytes; }
  std::size_t room() const { return limit_ - std::min(limit_, used_.load()); }
  std::size_t peak() const { return peak_; }

  // `should_stop` is called on this thread only, so that it may run Python's signal handlers.
  void start(std::function<bool()> should_stop) {
    should_stop_ = std::move(should_stop);
    owner_ = std::this_thread::get_id();
    polled_ = std::chrono::steady_clock::now();
  }

  bool stopped() {
    if (!stopped_ && std::this_thread::get_id() == owner_) {
      auto now = std::chrono::steady_clock::now();
      if (poll_always_ || now - polled_ >= kPollEvery) {
        polled_ = now;
        stopped_ = should_stop_();
      }
    }
    return stopped_;
  }

  Work check_every() const { return poll_always_ ? 1 : 1 << 18; }

  static constexpr std::chrono::milliseconds kPollEvery{20};

 private:
  const std::size_t limit_;
  const bool poll_always_;
  std::atomic<std::size_t> used_ = 0, peak_ = 0;
  std::atomic<bool> stopped_ = false;
  std::function<bool()> should_stop_;
  std::thread::id owner_;
  std::chrono::steady_clock::time_point polled_;
};

// Counts the work of one engine, and throws Stopped when the search must end.
class Clock {
 public:
  explicit Clock(Budget& budget) : budget_(budget) {}

  void tick(Work work) {
    now_ += work;
    if (now_ >= next_check_) [[unlikely]] {
      check();
    }
  }
  Work now() const { return now_; }

 private:
  // Apart, so that `tick` is small enough to be inlined everywhere.
  [[gnu::noinline]] void check() {
    next_check_ = now_ + budget_.check_every();
    if (budget_.stopped()) throw Stopped();
  }

  Budget& budget_;
  Work now_ = 0, next_check_ = 0;
};

}  // namespace rainbow

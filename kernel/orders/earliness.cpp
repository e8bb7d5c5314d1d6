#include "earliness.hpp"

#include <algorithm>
#include <cassert>

namespace rainbowpath::ordering {
namespace {

int index_of(const std::vector<int>& slots, int slot) {
  return static_cast<int>(std::ranges::lower_bound(slots, slot) - slots.begin());
}

}  // namespace

Earliness::Earliness(const Problem& problem, const std::vector<int>& order)
    : problem_(problem), tracks_(problem.colors.size()) {
  for (size_t color = 0; color < tracks_.size(); ++color) {
    tracks_[color].slots = problem.colors[color].past;
  }
  for (int slot = 0; slot < problem.length; ++slot) {
    for (int color : problem.colors_of[order[slot]]) tracks_[color].slots.push_back(slot);
  }
  for (Track& track : tracks_) track.trial = track.slots;
}

void Earliness::move(int color, int from, int to) {
  Track& track = tracks_[color];
  std::vector<int>& trial = track.trial;
  const int was = index_of(trial, from);
  assert(trial[was] == from && track.first == track.end);
  int at = was;
  for (; at + 1 < std::ssize(trial) && trial[at + 1] < to; ++at) trial[at] = trial[at + 1];
  for (; at > 0 && trial[at - 1] > to; --at) trial[at] = trial[at - 1];
  trial[at] = to;
  track.first = std::min(was, at);
  track.end = std::max(was, at) + 1;
  touched_.push_back(color);
  work_ += 20 + problem_.colors[color].at_most + track.end - track.first;
}

void Earliness::place(int color, int start, int slot) {
  Track& track = tracks_[color];
  if (track.first == track.end) {
    track.first = track.end = index_of(track.slots, start);
    touched_.push_back(color);
    work_ += 20 + problem_.colors[color].at_most;
  }
  track.trial[track.end++] = slot;
  work_ += 3;
}

int64_t Earliness::change() const {
  int64_t change = 0;
  for (int color : touched_) {
    const Track& track = tracks_[color];
    change += shortfall(color, track.trial, track.first, track.end) -
              shortfall(color, track.slots, track.first, track.end);
  }
  return change;
}

void Earliness::keep(std::vector<int>& early_slots) {
  for (int color : touched_) {
    Track& track = tracks_[color];
    track.slots.swap(track.trial);
    shortfall(color, track.slots, track.first, track.end, &early_slots);
  }
  discard();
}

void Earliness::discard() {
  for (int color : touched_) {
    Track& track = tracks_[color];
    std::copy(track.slots.begin() + track.first, track.slots.begin() + track.end,
              track.trial.begin() + track.first);
    track.first = track.end = 0;
  }
  touched_.clear();
  work_ = 0;
}

int64_t Earliness::total(std::vector<int>& early_slots) const {
  int64_t total = 0;
  for (int color = 0; color < std::ssize(tracks_); ++color) {
    const std::vector<int>& slots = tracks_[color].slots;
    total += shortfall(color, slots, 0, std::ssize(slots), &early_slots);
  }
  return total;
}

bool Earliness::is_early(int color, int slot) const {
  const int index = index_of(tracks_[color].slots, slot);
  return shortfall(color, tracks_[color].slots, index, index + 1) > 0;
}

// Sums over the gaps that span one of the occurrences in [first, end).
int64_t Earliness::shortfall(int color, const std::vector<int>& slots, int first, int end,
                             std::vector<int>* early_slots) const {
  const int window = problem_.colors[color].window, at_most = problem_.colors[color].at_most;
  const int size = std::ssize(slots);
  int64_t sum = 0;
  const auto add = [&](int early, int late, int lap) {
    const int missing = std::max(0, window - (slots[late] + lap - slots[early]));
    sum += missing;
    if (!early_slots || missing == 0) return;
    early_slots->push_back(slots[late]);
    if (slots[early] >= 0) early_slots->push_back(slots[early]);
  };
  for (int late = std::max(first, at_most); late < std::min(end + at_most, size); ++late) {
    add(late - at_most, late, 0);
  }
  if (problem_.cyclic && (first < at_most || end + at_most > size)) {
    for (int late = 0; late < at_most; ++late) add(late + size - at_most, late, problem_.length);
  }
  return sum;
}

}  // namespace rainbowpath::ordering

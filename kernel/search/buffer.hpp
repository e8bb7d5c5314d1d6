// A growing array that counts against the memory limit.
//
// Unlike std::vector it grows by realloc and starts from calloc. For large arrays the system then
// moves pages instead of copying them, and supplies zeros only where they are touched.
#pragma once

#include <cassert>
#include <cstdlib>
#include <cstring>
#include <type_traits>
#include <utility>

#include "budget.hpp"
#include "numbers.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace rainbow {

// Searches read large arrays at random, where small pages cost as much as the reads themselves.
inline void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (bytes < std::size_t{2} << 20) return;
  // The whole mapping is covered: one that is split in parts can no longer be moved by realloc.
  std::uintptr_t offset = reinterpret_cast<std::uintptr_t>(data) % 4096;
  madvise(static_cast<char*>(data) - offset, bytes + offset, MADV_HUGEPAGE);
#endif
}

inline void prefetch([[maybe_unused]] const void* address, [[maybe_unused]] int offset = 0) {
#ifdef __GNUC__
  __builtin_prefetch(reinterpret_cast<void*>(reinterpret_cast<std::intptr_t>(address) + offset));
  asm volatile("");  // Or GCC drops the calls of a function that only prefetches.
#endif
}

template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit Buffer(Budget& budget) : budget_(&budget) {}
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { release(); }

  void assign_zeros(std::size_t size) {
    release();
    allocate(size, [&] { return std::calloc(size * sizeof(T) + kSlack + 1, 1); });
    size_ = size;
  }

  // Room for `count` more, which `grow` then claims. Earlier pointers become invalid.
  T* spare(std::size_t count) {
    if (size_ + count > capacity_) [[unlikely]] {
      reserve(size_ + count);
    }
    return data_ + size_;
  }
  void grow(std::size_t count) { size_ += count; }

  // The value must not lie in this buffer.
  void push_back(const T& value) {
    *spare(1) = value;
    ++size_;
  }
  T pop_back() { return data_[--size_]; }
  void truncate(std::size_t size) { size_ = size; }

  void swap(Buffer& other) {
    std::swap(offset_, other.offset_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  T& operator[](std::size_t index) const {
    assert(index < size_);
    return data_[index];
  }
  Index size() const { return static_cast<Index>(size_); }
  bool empty() const { return size_ == 0; }
  T* begin() const { return data_; }
  T* end() const { return data_ + size_; }

 private:
  static constexpr std::size_t kMost = kNone / 2;  // an index leaves one bit for a flag
  // To align what malloc does not.
  static constexpr std::size_t kSlack = alignof(T) > alignof(std::max_align_t) ? alignof(T) : 0;

  void* block() const { return reinterpret_cast<char*>(data_) - offset_; }

  [[gnu::noinline]] void reserve(std::size_t needed) {
    std::size_t extra = std::min(needed / 2 + 64, budget_->room() / 8 / sizeof(T));
    std::size_t capacity = std::max(needed, std::min(needed + extra, kMost));
    allocate(capacity, [&] { return std::realloc(block(), capacity * sizeof(T) + kSlack); });
  }

  void allocate(std::size_t capacity, auto get) {
    if (capacity > kMost) throw std::bad_alloc();
    std::size_t bytes = (capacity - capacity_) * sizeof(T);
    budget_->take(bytes);
    char* block = static_cast<char*>(get());
    if (!block) {
      budget_->give_back(bytes);
      throw std::bad_alloc();
    }
    prefer_huge_pages(block, capacity * sizeof(T) + kSlack);
    std::size_t offset = kSlack ? -reinterpret_cast<std::uintptr_t>(block) % alignof(T) : 0;
    if (offset != offset_) std::memmove(block + offset, block + offset_, size_ * sizeof(T));
    offset_ = offset;
    data_ = reinterpret_cast<T*>(block + offset);
    capacity_ = capacity;
  }

  void release() {
    std::free(block());
    budget_->give_back(capacity_ * sizeof(T));
    data_ = nullptr;
    size_ = capacity_ = offset_ = 0;
  }

  Budget* budget_;
  T* data_ = nullptr;
  std::size_t size_ = 0, capacity_ = 0;
  std::size_t offset_ = 0;  // of the data in its block
};

}  // namespace rainbow

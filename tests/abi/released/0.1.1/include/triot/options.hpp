// The options of a call.

#ifndef TRIOT_OPTIONS_HPP
#define TRIOT_OPTIONS_HPP

#include <cstddef>
#include <cstdint>

#include "../triot.h"

namespace triot {

inline constexpr std::uint32_t all_cores = TRIOT_ALL_CORES;

// As triot_options. Each setter returns a changed copy: `triot::options().threads(4).any_order()`.
class [[nodiscard]] options {
 public:
  options threads(std::uint32_t most) const { return with(&triot_options::threads, most); }
  options grain(std::size_t elements) const { return with(&triot_options::grain, elements); }
  options any_order() const { return with_flag(TRIOT_ANY_ORDER); }
  options allow_fft() const { return with_flag(TRIOT_ALLOW_FFT); }
  options allow_undecided_overlap() const { return with_flag(TRIOT_ALLOW_UNDECIDED_OVERLAP); }
  options part(std::size_t which, std::size_t of) const {
    return with(&triot_options::part, which).with(&triot_options::parts, of);
  }

  // Has `scheduler(parts, task)` run the work in place of triot's threads; set `threads` too. It
  // must call `task(i)` once for each `i` below `parts`, return when all have, and not throw.
  // The options refer to the scheduler, and do not copy it.
  template <class Scheduler>
  options executor(Scheduler &scheduler) const {
    const triot_executor run = [](triot_task task, void *job, std::size_t parts,
                                  void *context) noexcept {
      (*static_cast<Scheduler *>(context))(parts, [=](std::size_t i) { task(job, i); });
    };
    void *const context = const_cast<void *>(static_cast<const void *>(&scheduler));
    return with(&triot_options::executor, run).with(&triot_options::executor_context, context);
  }
  template <class Scheduler>
  options executor(const Scheduler &&) const = delete;

  // For the C interface.
  const triot_options &c_options() const { return raw_; }

 private:
  template <class Field>
  options with(Field triot_options::*field, Field value) const {
    options changed = *this;
    changed.raw_.*field = value;
    return changed;
  }
  options with_flag(std::uint32_t flag) const {
    return with(&triot_options::flags, raw_.flags | flag);
  }

  triot_options raw_ = TRIOT_OPTIONS_INIT;
};

}  // namespace triot

#endif

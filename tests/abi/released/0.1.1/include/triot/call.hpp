// Calls the C interface with views and lists as arguments.

#ifndef TRIOT_CALL_HPP
#define TRIOT_CALL_HPP

#include "options.hpp"
#include "view.hpp"

namespace triot {
inline namespace TRIOT_MODE_ {
namespace detail {

template <class... T>
constexpr void require_writable() {
  static_assert(!(std::is_const_v<T> || ...), "a view of const elements cannot be written");
}

// Several views side by side, as C takes them.
template <std::size_t capacity>
struct view_array {
  view_array() { raw[0].rank = 0; }

  template <class T>
  void add(const view<T> &added) {
    if (!fault) fault = count == capacity ? TRIOT_ERROR_OPERAND_LIMIT : added.status();
    if (!fault) append(added.c_view());
  }

  // Most of a view is unused axes, and on small arrays their copying would show.
  void append(const triot_view &from) {
    triot_view &to = raw[count++];
    to.data = from.data;
    to.dtype = from.dtype;
    to.flags = from.flags;
    to.rank = from.rank;
    for (std::size_t axis = 0; axis < from.rank; ++axis) {
      to.shape[axis] = from.shape[axis];
      to.strides[axis] = from.strides[axis];
    }
  }

  triot_status status() const { return fault; }

  triot_status fault = TRIOT_OK;
  std::size_t count = 0;
  triot_view raw[capacity ? capacity : 1];
};

template <class... T>
struct operands : view_array<sizeof...(T)> {
  static_assert(sizeof...(T) <= TRIOT_MAX_OPERANDS, "a call takes at most 8 views");
  explicit operands(const view<T> &...views) { (this->add(views), ...); }
};

// An argument for the `views` of a function. One view needs no copy.
template <class... T>
decltype(auto) side_by_side(const view<T> &...views) {
  if constexpr (sizeof...(T) == 1) return (views, ...);
  else return operands<T...>(views...);
}

// The shape of a verb, as an argument.
struct iterated {
  const shape &lengths;
};

// The error that an argument brings with it.
template <class Argument>
auto status_of(const Argument &argument, int) -> decltype(+argument.status()) {
  return argument.status();
}
template <class Argument>
triot_status status_of(const Argument &, long) {
  return TRIOT_OK;
}

template <class T>
const triot_view *to_c(const view<T> &argument) {
  return &argument.c_view();
}
template <std::size_t capacity>
const triot_view *to_c(const view_array<capacity> &argument) {
  return argument.raw;
}
template <class T>
const T *to_c(const axis_list<T> &argument) {
  return argument.data();
}
inline const std::size_t *to_c(iterated argument) { return argument.lengths.data(); }
template <class Scalar, std::enable_if_t<std::is_scalar_v<Scalar>, int> = 0>
auto to_c(Scalar argument) {
  if constexpr (std::is_enum_v<Scalar>) return static_cast<std::int32_t>(argument);
  else return argument;
}

// The first error that the arguments bring, if any.
template <class... Arguments>
triot_status first_error(const Arguments &...arguments) {
  triot_status status = TRIOT_OK;
  ((status = status ? status : detail::status_of(arguments, 0)), ...);
  return status;
}

// Gathers the arguments whose shapes belong in the message of an error.
struct evidence : view_array<TRIOT_MAX_OPERANDS + 1> {
  template <class T>
  void note(const view<T> *argument) {
    add(*argument);
  }
  template <std::size_t capacity>
  void note(const view_array<capacity> *argument) {
    for (std::size_t k = 0; k < argument->count; ++k) append(argument->raw[k]);
  }
  void note(const iterated *argument) { over = &argument->lengths; }
  void note(const void *) {}

  const shape *over = nullptr;
};

// It stands apart to keep the evidence off the stack of calls that succeed.
template <class... Arguments>
TRIOT_APART_ void explain(outcome &end, const Arguments &...arguments) {
  evidence all;
  (all.note(&arguments), ...);
  triot_error_explain(end.message, sizeof end.message, &end.details, all.count, all.raw,
                      all.over ? all.over->size() : 0, all.over ? all.over->data() : nullptr);
}

// Calls a function whose last parameter is the options.
template <class Function, class... Arguments>
outcome call(Function function, const options &how, const Arguments &...arguments) {
  outcome end = detail::first_error(arguments...);
  if (end.failed()) return end;
  triot_options raw = how.c_options();
  raw.error = &end.details;
  end.details.status = function(detail::to_c(arguments)..., &raw);
  if (end.failed()) detail::explain(end, arguments...);
  return end;
}

// The same, for a function that gives no value.
template <class Function, class... Arguments>
result<void> run(Function function, const options &how, const Arguments &...arguments) {
  return detail::deliver(detail::call(function, how, arguments...));
}

}  // namespace detail
}  // namespace TRIOT_MODE_
}  // namespace triot

#endif

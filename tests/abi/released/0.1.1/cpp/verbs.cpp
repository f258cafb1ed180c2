#include <memory>
#include <thread>

#include "support.hpp"

static const triot::options threaded = triot::options().threads(3).grain(8);

TEST(each_verb_writes_what_it_may) {
  std::vector<double> xs{10, 20, 30, 40};
  std::vector<float> ys = counting<float>(6);
  const view x(xs, {2, 2});
  const view y(ys, {2, 3});
  const double gain = 2;
  triot::apply([gain](double &a, auto &b) {
    static_assert(std::is_same_v<decltype(b), const float &>);
    a += gain * b;
  }, x.shape(), x, y);
  EXPECT(holds(x, {2, 2}, {10, 22, 36, 48}));

  triot::modify([](double &a, float &b) { b = static_cast<float>(a++); }, {1, 2}, x, y);
  EXPECT(holds(x, {2, 2}, {11, 23, 36, 48}) && holds(y, {2, 3}, {10, 22, 2, 3, 4, 5}));

  std::vector<double> seen;
  triot::for_each([&](double a) { seen.push_back(a); }, {2, 2}, x.transpose());
  EXPECT(seen == std::vector<double>{11, 36, 23, 48});
}

TEST(enumerating_verbs_give_the_tuple) {
  int xs[2][2][2], ys[2][2][2];
  const view x(xs), y(ys);
  triot::enumerate_modify([](triot::index i, int &a, int &b) {
    a = static_cast<int>(100 * i[0] + 10 * i[1] + i[2]);
    b = static_cast<int>(i.size());
  }, x.shape(), x, y);
  triot::enumerate_apply([](auto i, int &a, int b) { a += i[0] ? 0 : b; }, x.shape(), x, y);
  EXPECT(holds(x, {2, 2, 2}, {3, 4, 13, 14, 100, 101, 110, 111}));

  std::vector<triot::indices> tuples;
  triot::enumerate_for_each([&](triot::index i) { tuples.push_back(i); }, {2, 1});
  EXPECT(tuples == std::vector<triot::indices>{{0, 0}, {1, 0}});
}

TEST(eight_views_keep_their_order) {
  const std::vector<int> digits = counting<int>(8);
  const auto at = [&](std::size_t k) { return view(&digits[k], {}); };
  int number = 0;
  triot::for_each([&](auto... digit) { ((number = 10 * number + digit), ...); }, {}, at(1), at(2),
                  at(3), at(4), at(5), at(6), at(7), at(0));
  EXPECT(number == 12345670);
}

static void shout(std::string &text) { text += '!'; }

TEST(any_callable_on_any_elements) {
  std::vector<std::string> words{"a", "b"};
  triot::apply(shout, {2}, view(words));
  triot::apply([suffix = std::make_unique<char>('?')](std::string &text) { text += *suffix; }, {1},
               view(words));
  EXPECT(words == std::vector<std::string>{"a!?", "b!"});
}

TEST(a_lambda_can_stop) {
  const std::vector<int> xs = counting<int>(9);
  int last = -1;
  const auto until_four = [&](int a) { return (last = a) == 4 ? flow::stop : flow::proceed; };
  EXPECT(triot::for_each(until_four, {9}, view(xs)) == flow::stop && last == 4);
  EXPECT(triot::for_each(until_four, {3}, view(xs)) == flow::proceed && last == 2);
}

TEST(errors_name_operand_and_axis) {
  std::vector<int> xs(6);
  const view x(xs, {2, 3});
  const auto increment = [](int &a, int b) { a = b + 1; };
  const triot::error error = ERROR_OF(triot::apply(increment, {2, 3}, x, x.reshape({3, 2})));
  EXPECT(error.status() == TRIOT_ERROR_OPERAND_TOO_SMALL && error.operand() == 1 && error.axis() == 1);
  EXPECT(says(error, "[2, 3] and [3, 2] over [2, 3]"));
  THROWS(OVERLAP, triot::apply(increment, {2, 3}, x, x.flip(1)));
  THROWS(RANK_LIMIT, triot::apply(increment, std::vector<int>(40, 1), x, x));
  EXPECT(xs == std::vector<int>(6));
}

// Runs each part on a new thread, from which an exception that escaped would end the program.
struct fresh_threads {
  template <class Task>
  void operator()(std::size_t parts, Task task) {
    std::vector<std::thread> threads;
    for (std::size_t i = 0; i < parts; ++i) threads.emplace_back(task, i);
    for (std::thread &thread : threads) thread.join();
    tasks += parts;
  }
  std::size_t tasks = 0;
};

template <class Action>
static int thrown_by(Action action) {
  try {
    action();
  } catch (int thrown) {
    return thrown;
  }
  return -1;
}

TEST(exceptions_reach_the_caller) {
  const std::vector<int> xs = counting<int>(600);
  const view x(xs);
  fresh_threads scheduler;
  for (const triot::options &how : {triot::options(), threaded, threaded.executor(scheduler)})
    for (const int from : {0, 599}) {
      const auto fail = [from](int a) {
        if (a >= from) throw a;
      };
      const auto step = [&](int &, int a) { fail(a); };
      const auto at = [&](triot::index, int a) { fail(a); };
      EXPECT(thrown_by([&] { triot::for_each(how, fail, {600}, x); }) >= from);
      EXPECT(thrown_by([&] { triot::enumerate_for_each(how, at, {600}, x); }) >= from);
      EXPECT(thrown_by([&] { triot::fold(how, 0, step, [](int &, int) {}, {600}, x); }) >= from);
    }
  EXPECT(scheduler.tasks > 6);
  THROWS(OUT_OF_BOUNDS, triot::for_each(threaded, [&](int a) { (void)x.select(0, a + 1); }, {600}, x));
}

TEST(threads_and_parts_cover_each_element_once) {
  std::vector<int> xs(600);
  const view x(xs, {20, 30});
  const auto increment = [](int &a) { ++a; };
  triot::apply(threaded.any_order(), increment, {30, 20}, x.transpose());
  triot::apply(triot::options().part(1, 3), increment, x.shape(), x);
  EXPECT(triot::sum(x) == 800 && xs[199] == 1 && xs[200] == 2 && xs[400] == 1);
}

TEST(a_mutable_lambda_stays_on_one_thread) {
  std::vector<int> xs(600);
  fresh_threads scheduler;
  triot::apply(threaded.executor(scheduler), [next = 0](int &a) mutable { a = next++; }, {600},
               view(xs));
  EXPECT(xs == counting<int>(600) && scheduler.tasks == 0);
}

TEST(folds_return_their_state) {
  const std::vector<int> xs = counting<int>(600);
  const view x(xs, {20, 30});
  EXPECT(triot::fold(5L, [](long &sum, int a, int b) { sum += a * b; }, {1, 3}, x, x.flip(0)) == 1720);
  EXPECT(triot::enumerate_fold(0, [](int &sum, triot::index i, int a) {
    sum += a;
    return i[0] == 1 ? flow::stop : flow::proceed;
  }, {3, 2}, x) == 31);
  EXPECT(*triot::fold(std::make_unique<int>(1), [](auto &sum, int a) { *sum += a; }, {2, 1}, x) == 31);
  THROWS(RANK_MISMATCH, triot::fold(0, [](int &, int) {}, {3}, x));
}

TEST(folds_merge_in_order_whatever_the_threads) {
  using list = std::vector<int>;
  const list xs = counting<int>(600);
  for (const triot::options &how : {threaded, threaded.threads(1)}) {
    int merges = 0;
    const auto join = [&](list &into, const list &later) {
      into.insert(into.end(), later.begin(), later.end());
      ++merges;
    };
    const auto append = [](list &all, int a) { all.push_back(a); };
    EXPECT(triot::fold(how, list(), append, join, {600}, view(xs)) == xs && merges == 63);
    EXPECT(triot::enumerate_fold(how, std::size_t{0}, [](auto &sum, triot::index i) { sum += i[0]; },
                                 [](auto &sum, auto later) { sum += later; }, {100}) == 4950);
  }
}

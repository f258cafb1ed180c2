/* The test harness. To add tests, add a file: every .c file in this folder is linked into one
 * program, and each TEST registers itself.
 *
 *   TEST(version_is_set) { CHECK(triot_version() > 0); }
 *
 * The program also runs on a microcontroller with 2 MB of memory, and against a library whose
 * triot_max_rank() is as low as 4. Tests that need an operating system or more memory go in hosted/.
 */

#ifndef CHECK_H
#define CHECK_H

#include "triot.h"

typedef struct test {
  const char *name;
  void (*run)(void);
  struct test *next;
} test;

void register_test(test *added);
bool check(bool passed, const char *what, const char *file, int line);
bool check_equal(double got, double wanted, const char *what, const char *file, int line);
bool check_status(triot_status got, triot_status wanted, const char *what, const char *file,
                  int line);

#define TEST(name) \
  static void test_##name(void); \
  __attribute__((constructor)) static void register_##name(void) { \
    static test entry = {#name, test_##name, 0}; \
    register_test(&entry); \
  } \
  static void test_##name(void)

/* A check that fails is reported, and the test goes on. Each gives whether it passed. */
#define CHECK(condition) check((condition), #condition, __FILE__, __LINE__)
#define CHECK_EQUAL(got, wanted) \
  check_equal((double)(got), (double)(wanted), #got, __FILE__, __LINE__)
#define CHECK_STATUS(call, wanted) check_status((call), (wanted), #call, __FILE__, __LINE__)
#define CHECK_OK(call) CHECK_STATUS(call, TRIOT_OK)

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define SIZES(...) ((const size_t[]){__VA_ARGS__})
#define STRIDES(...) ((const ptrdiff_t[]){__VA_ARGS__})
/* Two arguments: a rank and a shape. */
#define SHAPE(...) COUNT(SIZES(__VA_ARGS__)), SIZES(__VA_ARGS__)

#endif

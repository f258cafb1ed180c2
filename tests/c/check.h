/* The test harness. To add tests, add a file: every .c file in this folder is linked into one
 * program, and each TEST registers itself.
 *
 *   TEST(version_is_set) { CHECK(triot_version() > 0); }
 *
 * The program also runs on a microcontroller with 2 MB of memory, and against a library whose
 * triot_max_rank() is as low as 4. Tests that need an operating system or more memory go in
 * hosted/, where each file is a program of its own.
 */

#ifndef CHECK_H
#define CHECK_H

#include "triot.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct test {
  const char *name;
  void (*run)(void);
  struct test *next;
} test;

void register_test(test *added);
/* Names the case that later failures of this test concern. */
void describe_case(const char *name);
bool check(bool passed, const char *what, const char *file, int line);
bool check_equal(double got, double wanted, const char *what, const char *file, int line);
bool check_status(triot_status got, triot_status wanted, const char *what, const char *file,
                  int line);

/* Exactly `size` bytes, so that a memory checker sees any access beyond them. They start as 0xA5,
 * and last until the test ends or releases them. */
void *allocate(size_t size);
void release_allocations(void);
/* A hash of all that is allocated. */
uint32_t fingerprint(void);
/* The same numbers in each run of a test, whatever ran before it. */
size_t random_below(size_t limit);

#ifdef __cplusplus
}
#endif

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

/* The call must give this error, and change nothing that is allocated. */
#define CHECK_REFUSED(call, wanted) \
  do { \
    const uint32_t before_the_call = fingerprint(); \
    check_status((call), (wanted), #call, __FILE__, __LINE__); \
    check(fingerprint() == before_the_call, "nothing is written by " #call, __FILE__, __LINE__); \
  } while (0)

#define NEW(type) ((type *)allocate(sizeof(type)))
#define COUNT(array) (sizeof(array) / sizeof *(array))
#define SIZES(...) ((const size_t[]){__VA_ARGS__})
#define STRIDES(...) ((const ptrdiff_t[]){__VA_ARGS__})
/* Two arguments: a rank and a shape. */
#define SHAPE(...) COUNT(SIZES(__VA_ARGS__)), SIZES(__VA_ARGS__)

#endif

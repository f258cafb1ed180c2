/* Runs every registered test, or those whose names contain the first argument. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"

enum { REPORTS_PER_TEST = 10, MOST_ALLOCATIONS = 256 };

static test *first, **last = &first;
static const test *running;
static unsigned long checks, failures;
static const char *current_case;
static uint32_t random_state;
static struct {
  unsigned char *bytes;
  size_t size;
} allocations[MOST_ALLOCATIONS];
static size_t allocation_count;

void register_test(test *added) {
  *last = added;
  last = &added->next;
}

void *allocate(size_t size) {
  unsigned char *bytes = allocation_count < MOST_ALLOCATIONS ? malloc(size ? size : 1) : NULL;
  if (!bytes) {
    printf("%s: out of memory\n", running->name);
    exit(EXIT_FAILURE);
  }
  allocations[allocation_count].bytes = bytes;
  allocations[allocation_count++].size = size;
  return memset(bytes, 0xA5, size);
}

void release_allocations(void) {
  while (allocation_count > 0) free(allocations[--allocation_count].bytes);
}

uint32_t fingerprint(void) {
  uint32_t hash = 1;
  for (size_t k = 0; k < allocation_count; ++k)
    for (size_t i = 0; i < allocations[k].size; ++i)
      hash = (hash ^ allocations[k].bytes[i]) * 16777619u;
  return hash;
}

size_t random_below(size_t limit) {
  random_state ^= random_state << 13;
  random_state ^= random_state >> 17;
  random_state ^= random_state << 5;
  return (random_state >> 4) % limit;
}

void describe_case(const char *name) { current_case = name; }

/* Counts a check, and starts a line if it is one to report. */
static bool reported(bool passed, const char *what, const char *file, int line) {
  ++checks;
  if (passed || ++failures > REPORTS_PER_TEST) return false;
  printf("%s:%d: %s %s: %s", file, line, running->name, current_case, what);
  return true;
}

bool check(bool passed, const char *what, const char *file, int line) {
  if (reported(passed, what, file, line)) puts(" is false");
  return passed;
}

bool check_equal(double got, double wanted, const char *what, const char *file, int line) {
  const bool passed = got == wanted || (got != got && wanted != wanted);
  if (reported(passed, what, file, line)) printf(" is %.17g, not %.17g\n", got, wanted);
  return passed;
}

bool check_status(triot_status got, triot_status wanted, const char *what, const char *file,
                  int line) {
  if (reported(got == wanted, what, file, line))
    printf(" gave %d (%s), not %d\n", (int)got, triot_status_message(got), (int)wanted);
  return got == wanted;
}

int main(int argc, char **argv) {
  unsigned passed = 0, failed = 0;
  for (running = first; running; running = running->next) {
    if (argc > 1 && !strstr(running->name, argv[1])) continue;
    checks = failures = 0;
    current_case = "";
    random_state = 2463534242u;
    running->run();
    release_allocations();
    if (checks == 0) printf("%s checks nothing\n", running->name);
    ++*(checks > 0 && failures == 0 ? &passed : &failed);
    fflush(stdout);
  }
  printf("%u passed, %u failed\n", passed, failed);
  return failed > 0 || passed == 0;
}

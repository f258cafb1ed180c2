/* Runs every registered test, or those whose names contain the first argument. */

#include <stdio.h>
#include <string.h>

#include "check.h"

enum { REPORTS_PER_TEST = 10 };

static test *first, **last = &first;
static const test *running;
static unsigned long checks, failures;

void register_test(test *added) {
  *last = added;
  last = &added->next;
}

/* Counts a check, and starts a line if it is one to report. */
static bool reported(bool passed, const char *what, const char *file, int line) {
  ++checks;
  if (passed || ++failures > REPORTS_PER_TEST) return false;
  printf("%s:%d: %s: %s", file, line, running->name, what);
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
    running->run();
    if (checks == 0) printf("%s checks nothing\n", running->name);
    ++*(checks > 0 && failures == 0 ? &passed : &failed);
    fflush(stdout);
  }
  printf("%u passed, %u failed\n", passed, failed);
  return failed > 0 || passed == 0;
}

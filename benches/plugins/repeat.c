/* Calls a contender many times over, so that Python's cost per call stays out of its time. */

#include "problem.h"

void repeat(double (*contender)(const problem *), const problem *p, size_t calls) {
  while (calls-- > 0) contender(p);
}

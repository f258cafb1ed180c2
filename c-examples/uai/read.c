/* The UAI text format. A model is MARKOV or BAYES; the number of variables, and of each one's
 * states; the number of factors, and each one's variables after their number; and each factor's
 * entries in row-major order, after theirs. Evidence is a number of pairs of variable and state. */

#include <ctype.h>
#include <string.h>

#include "../example.h"
#include "model.h"

typedef struct reader {
  const char *path;
  FILE *file;
  long line;
  char word[400];
} reader;

static reader open_text(const char *path) {
  const reader in = {path, fopen(path, "r"), 1, ""};
  if (!in.file) perror(path), exit(EXIT_FAILURE);
  return in;
}

static void require(const reader *in, bool holds, const char *wanted) {
  if (holds) return;
  fprintf(stderr, "%s:%ld: expected %s, found %s\n", in->path, in->line, wanted,
          *in->word ? in->word : "the end of the file");
  exit(EXIT_FAILURE);
}

/* The next word, which is empty at the end of the file. */
static const char *next_word(reader *in) {
  int c;
  long breaks = 0;
  size_t len = 0;
  while (isspace(c = getc(in->file))) breaks += c == '\n';
  if (c != EOF) in->line += breaks;
  for (; c != EOF && !isspace(c); c = getc(in->file)) {
    in->word[len++] = isprint(c) ? (char)c : '?';
    in->word[len] = 0;
    require(in, len + 1 < sizeof in->word, "a shorter word");
  }
  ungetc(c, in->file);
  in->word[len] = 0;
  return in->word;
}

static double number(reader *in, const char *wanted) {
  char *end;
  const double value = strtod(next_word(in), &end);
  require(in, *in->word && !*end && value >= 0 && isfinite(value), wanted);
  return value;
}

static size_t whole(reader *in, double least, double most, const char *wanted) {
  const double value = number(in, wanted);
  require(in, least <= value && value <= most && value == floor(value), wanted);
  return (size_t)value;
}

static void close_text(reader *in) {
  require(in, !*next_word(in), "nothing more");
  fclose(in->file);
}

static void read_scope(reader *in, const model *m, factor *f) {
  f->table.rank = whole(in, 0, TRIOT_MAX_RANK, "a factor's number of variables, up to 32");
  for (size_t k = 0; k < f->table.rank; ++k) {
    f->variables[k] = (int32_t)whole(in, 0, m->variable_count - 1.0, "one of the variables");
    f->table.shape[k] = m->states[f->variables[k]];
    for (size_t j = 0; j < k; ++j)
      require(in, f->variables[j] != f->variables[k], "a variable that the factor lacks so far");
  }
}

static void read_table(reader *in, triot_view *table) {
  const triot_view scope = *table;
  double size = 1;
  for (size_t k = 0; k < scope.rank; ++k) size *= scope.shape[k];
  require(in, number(in, "a table's size") == size, "the product of the factor's states");
  if (size > SIZE_MAX / 16) refuse(size * sizeof(double));
  double *entries = allocate((size_t)size, sizeof *entries);
  for (size_t i = 0; i < size; ++i) entries[i] = number(in, "an entry that is not negative");
  must(triot_view_init(table, entries, TRIOT_F64, scope.rank, scope.shape));
}

static void read_evidence(reader in, model *m) {
  for (size_t left = whole(&in, 0, m->variable_count, "a number of observations"); left; --left) {
    const size_t v = whole(&in, 0, m->variable_count - 1.0, "one of the variables");
    const int32_t state = (int32_t)whole(&in, 0, m->states[v] - 1, "one of the variable's states");
    require(&in, m->known[v] == UNKNOWN || m->known[v] == state, "the state observed before");
    m->known[v] = state;
  }
  close_text(&in);
}

model read_model(const char *path, const char *evidence) {
  reader in = open_text(path);
  next_word(&in);
  require(&in, !strcmp(in.word, "MARKOV") || !strcmp(in.word, "BAYES"), "MARKOV or BAYES");
  model m = {.variable_count = whole(&in, 0, INT32_MAX, "the number of variables")};
  m.states = allocate(m.variable_count, sizeof *m.states);
  m.known = allocate(m.variable_count, sizeof *m.known);
  for (size_t v = 0; v < m.variable_count; ++v) {
    m.states[v] = whole(&in, 1, INT32_MAX, "a variable's number of states");
    m.known[v] = m.states[v] == 1 ? 0 : UNKNOWN;
  }
  m.factor_count = whole(&in, 0, INT32_MAX, "the number of factors");
  m.factors = allocate(m.factor_count, sizeof *m.factors);
  for (size_t i = 0; i < m.factor_count; ++i) read_scope(&in, &m, &m.factors[i]);
  for (size_t i = 0; i < m.factor_count; ++i) read_table(&in, &m.factors[i].table);
  close_text(&in);
  if (evidence) read_evidence(open_text(evidence), &m);
  return m;
}

void *allocate(size_t count, size_t size) {
  void *memory = calloc(count ? count : 1, size);
  if (!memory) refuse((double)count * size);
  return memory;
}

void refuse(double bytes) {
  fprintf(stderr, "the model is too large: it needs at least %.3g GiB\n", bytes / (1 << 30));
  exit(EXIT_FAILURE);
}

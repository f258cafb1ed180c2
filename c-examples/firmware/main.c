/* Finds the hot spot in a stream of frames from an 8 x 8 thermal sensor, with no heap.
 *
 * A ring keeps the last frames as raw counts. The newest few are summed as integers, exactly, then
 * calibrated and smoothed, and the hottest pixel is reported. The sensor is simulated, so the answer
 * can be checked. */

#include "board.h"
#include "triot.h"

enum { RING = 16, WINDOW = 6, SIDE = 8, INNER = SIDE - 2, HOT_ROW = 5, HOT_COLUMN = 2 };

static int16_t ring[RING][SIDE][SIDE];
static float gains[SIDE][SIDE];
static int32_t sums[SIDE][SIDE];
static float degrees[SIDE][SIDE], smooth[INNER][INNER];

#define W(weight) ((weight) / 16.0f)
static const float blur[3][3] = {{W(1), W(2), W(1)}, {W(2), W(4), W(2)}, {W(1), W(2), W(1)}};

#define TRY(call) \
  do { \
    const triot_status status = (call); \
    if (status != TRIOT_OK) return status; \
  } while (0)

TRIOT_KERNEL_3(calibrate, float, out, const int32_t, sum, const float, gain,
               *out = (float)*sum * *gain / WINDOW;)

/* Looks at the frames from `first` on. `where` gets the hottest pixel's row and column. */
static triot_status find_hot_spot(float *temperature, size_t where[2], size_t first) {
  const size_t frame[] = {SIDE, SIDE};
  triot_view views[3], *counts = &views[0], *sum = &views[1];
  TRY(triot_view_init_const(counts, ring, TRIOT_I16, 3, (size_t[]){RING, SIDE, SIDE}));
  TRY(triot_view_slice(counts, counts, 0, first, WINDOW, 1));
  TRY(triot_view_init(sum, sums, TRIOT_I32, 3, (size_t[]){1, SIDE, SIDE}));
  TRY(triot_reduce(sum, counts, TRIOT_SUM, NULL));

  /* A view has room for 32 axes, so a small stack gains from using each again. */
  triot_view *mean = &views[0], *gain = &views[2];
  TRY(triot_view_init(mean, degrees, TRIOT_F32, 2, frame));
  TRY(triot_view_remove_axis(sum, sum, 0));
  TRY(triot_view_init_const(gain, gains, TRIOT_F32, 2, frame));
  TRY(triot_apply(calibrate, NULL, 2, frame, 3, views, NULL));

  triot_view *filtered = &views[1], *filter = &views[2];
  size_t hottest[2];
  TRY(triot_view_init(filtered, smooth, TRIOT_F32, 2, (size_t[]){INNER, INNER}));
  TRY(triot_view_init_const(filter, blur, TRIOT_F32, 2, (size_t[]){3, 3}));
  TRY(triot_convolve(filtered, mean, filter, TRIOT_VALID, NULL));
  TRY(triot_argmax(hottest, filtered, NULL));
  *temperature = smooth[hottest[0]][hottest[1]];
  where[0] = hottest[0] + 1;
  where[1] = hottest[1] + 1;
  return TRIOT_OK;
}

/* A room at 20 degrees that flickers by 1. In the newest frames one pixel is 40 degrees hotter. */
static void simulate_sensor(void) {
  for (int frame = 0; frame < RING; ++frame)
    for (int row = 0; row < SIDE; ++row)
      for (int column = 0; column < SIDE; ++column) {
        const int counts_per_degree = column % 2 ? 256 : 512;
        const bool hot = frame >= RING - WINDOW && row == HOT_ROW && column == HOT_COLUMN;
        ring[frame][row][column] = (int16_t)((19 + frame % 2 * 2 + hot * 40) * counts_per_degree);
        gains[row][column] = 1.0f / (float)counts_per_degree;
      }
}

static void print_number(const char *before, unsigned number) {
  char digits[11] = {0}, *first = digits + 10;
  do *--first = (char)('0' + number % 10);
  while (number /= 10);
  board_print(before);
  board_print(first);
}

static void on_panic(void) { board_print("a fault in triot: switch the heater off\n"); }

int main(int argc, char **argv) {
  (void)argc, (void)argv;
  triot_set_panic_hook(on_panic);
  simulate_sensor();

  float temperature;
  size_t where[2];
  const triot_status status = find_hot_spot(&temperature, where, RING - WINDOW);
  if (status != TRIOT_OK) {
    board_print(triot_status_message(status));
    return 1;
  }
  print_number("hot spot at row ", where[0]);
  print_number(", column ", where[1]);
  print_number(", degrees: ", (unsigned)(temperature + 0.5f));
  board_print("\n");

  /* The blur leaves a quarter of the 40 degrees in place. */
  const bool right = temperature > 29.999f && temperature < 30.001f;
  return right && where[0] == HOT_ROW && where[1] == HOT_COLUMN ? 0 : 1;
}

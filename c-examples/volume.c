/* Smooths a speckled 3-D scan, finds the object in it, crops it, and reports its centre of mass. */

#include "example.h"

enum { RANK = 3 };
static const size_t scan_shape[RANK] = {48, 64, 56};
/* What the program should find: an ellipsoid. */
static const double centre[RANK] = {20, 37, 25}, radii[RANK] = {10.5, 14.5, 8.5};

TRIOT_ENUMERATE_KERNEL_1(draw, uint8_t, voxel,
  double distance = 0;
  for (size_t k = 0; k < RANK; ++k) distance += pow(((double)index[k] - centre[k]) / radii[k], 2);
  const bool speckle = distance > 5 && (index[0] + 5 * index[1] + 25 * index[2]) % 199 == 0;
  *voxel = distance <= 1 || speckle ? 255 : 0;
)

TRIOT_ENUMERATE_KERNEL_1(binomial, double, weight,
  *weight = 1;
  for (size_t k = 0; k < rank; ++k) *weight *= index[k] == 1 ? 0.5 : 0.25;
)

int main(void) {
  triot_view scan;
  uint8_t *voxels = malloc(element_count(RANK, scan_shape));
  must(triot_view_init(&scan, voxels, TRIOT_U8, RANK, scan_shape));
  must(triot_enumerate_apply(draw, NULL, RANK, scan_shape, 1, &scan, NULL));

  /* Smoothing leaves an eighth of a lone speckle, and a quarter just outside the object. */
  const triot_view density = zeros(RANK, scan_shape), smooth = zeros(RANK, scan_shape);
  const triot_view filter = zeros(RANK, (size_t[]){3, 3, 3});
  must(triot_enumerate_apply(binomial, NULL, RANK, filter.shape, 1, &filter, NULL));
  must(triot_convert(&density, &scan, NULL));
  must(triot_convolve(&smooth, &density, &filter, TRIOT_SAME, NULL));

  bool found;
  size_t start[RANK], shape[RANK];
  must(triot_bounding_box(&found, start, shape, &smooth, 0.2 * 255, NULL));
  if (!found) return EXIT_FAILURE;

  triot_view object;
  double mass, moments[RANK];
  must(triot_view_window(&object, &smooth, start, shape));
  must(triot_sum(&mass, &object, NULL));
  must(triot_expected_index(moments, 1, &object, NULL));

  for (size_t k = 0; k < RANK; ++k) {
    const double middle = (double)start[k] + moments[k] / mass;
    printf("axis %zu: %zu voxels from %zu, centre of mass at %g\n", k, shape[k], start[k], middle);
    expect("the box's length", (double)shape[k], 2 * radii[k] + 2);
    expect("the centre", middle, centre[k]);
  }
  free(voxels);
  free(density.data);
  free(smooth.data);
  free(filter.data);
  return 0;
}

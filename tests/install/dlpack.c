/* A round trip through the system's own DLTensor, as C and as C++. */

#include <dlpack/dlpack.h>
#include <triot.h>

int main(void) {
  float values[6] = {1, 2, 3, 4, 5, 6};
  const size_t lengths[] = {2, 3};
  int64_t shape[2], strides[2];
  triot_view view;
  DLManagedTensor managed;
  DLTensor *tensor = &managed.dl_tensor;
  double sum = 0;
  if (triot_view_init(&view, values, TRIOT_F32, 2, lengths)) return 1;
  if (triot_view_to_dlpack(tensor, shape, strides, &view)) return 1;
  if (tensor->device.device_type != kDLCPU || tensor->dtype.code != kDLFloat) return 1;

  tensor->shape[1] = 2;
  tensor->byte_offset = sizeof(float);
  return triot_view_from_dlpack(&view, &managed) || triot_sum(&sum, &view, NULL) || sum != 16;
}

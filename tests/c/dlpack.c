/* DLPack, with the structs of version 1 declared here, after triot.h, as a user's header would. */

#include <string.h>

#include "check.h"

typedef enum { CPU = 1, CUDA = 2, CUDA_HOST = 3, ROCM = 10, ROCM_HOST = 11, MANAGED = 13 } device;
enum { INT, UINT, FLOAT, BFLOAT = 4, COMPLEX, BOOL, FLOAT4 = 17 };

typedef struct {
  void *data;
  device device_type;
  int32_t device_id, ndim;
  uint8_t code, bits;
  uint16_t lanes;
  int64_t *shape, *strides;
  uint64_t byte_offset;
} tensor;

typedef struct DLManagedTensorVersioned {
  uint32_t major, minor;
  void *manager_ctx;
  void (*deleter)(struct DLManagedTensorVersioned *);
  uint64_t flags;
  tensor dl_tensor;
} versioned;

#define LIST(...) ((int64_t[]){__VA_ARGS__})

static double values[12] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};

static tensor matrix(int64_t *shape, int64_t *strides) {
  tensor t;
  memset(&t, 0xa5, sizeof t); /* Where enums are short, padding follows the device type. */
  t.data = values, t.device_type = CPU, t.device_id = 0, t.ndim = 2;
  t.code = FLOAT, t.bits = 64, t.lanes = 1;
  t.shape = shape, t.strides = strides, t.byte_offset = 0;
  return t;
}

/* Checks the elements of a 2 x 2 tensor, in row-major order. */
static void check_elements(tensor t, const double wanted[4]) {
  double got[4] = {0};
  triot_view src, dst;
  if (!CHECK_OK(triot_view_from_dlpack(&src, &t))) return;
  CHECK_OK(triot_view_init(&dst, got, TRIOT_F64, SHAPE(2, 2)));
  CHECK_OK(triot_copy(&dst, &src, NULL));
  for (int i = 0; i < 4; ++i) CHECK_EQUAL(got[i], wanted[i]);
}

/* The status of an import, which must leave its output alone if it fails. */
static triot_status import(tensor t) {
  triot_view view, before;
  memset(&view, 0x5a, sizeof view);
  memset(&before, 0x5a, sizeof before);
  const triot_status status = triot_view_from_dlpack(&view, &t);
  CHECK(status == TRIOT_OK || memcmp(&view, &before, sizeof view) == 0);
  return status;
}

TEST(dlpack_strides_and_offset) {
  tensor t = matrix(LIST(2, 2), NULL);
  check_elements(t, (double[]){0, 1, 2, 3});
  t.byte_offset = 5 * sizeof(double);
  check_elements(t, (double[]){5, 6, 7, 8});
  t.strides = LIST(-4, 2);
  check_elements(t, (double[]){5, 7, 1, 3});
  t.strides = LIST(0, 3);
  check_elements(t, (double[]){5, 8, 5, 8});
  t.byte_offset = 1;
  CHECK_STATUS(import(t), TRIOT_ERROR_MISALIGNED);
  t.byte_offset = UINT64_MAX - 7;
  CHECK_STATUS(import(t), TRIOT_ERROR_SIZE_OVERFLOW);
  t.data = NULL, t.byte_offset = 64;
  CHECK_STATUS(import(t), TRIOT_ERROR_NULL_POINTER);
}

TEST(dlpack_devices) {
  const device hosts[] = {CUDA_HOST, ROCM_HOST, MANAGED}, others[] = {CUDA, ROCM, (device)0};
  tensor t = matrix(LIST(2, 2), NULL);
  for (int i = 0; i < 3; ++i) {
    t.device_type = hosts[i];
    CHECK_OK(import(t));
    t.device_type = others[i];
    CHECK_STATUS(import(t), TRIOT_ERROR_UNSUPPORTED_DEVICE);
  }
  CHECK(strstr(triot_status_message(TRIOT_ERROR_UNSUPPORTED_DEVICE), "GPU") != NULL);
}

TEST(dlpack_types) {
  const struct {
    uint8_t code, bits;
    triot_dtype dtype; /* 0 if refused */
  } types[] = {{INT, 16, TRIOT_I16},          {UINT, 64, TRIOT_U64},
               {FLOAT, 32, TRIOT_F32},        {COMPLEX, 128, TRIOT_COMPLEX_F64},
               {FLOAT, 16, TRIOT_OPAQUE(2)},  {BFLOAT, 16, TRIOT_OPAQUE(2)},
               {BOOL, 8, TRIOT_OPAQUE(1)},    {INT, 4, 0},
               {FLOAT, 0, 0},                 {FLOAT4, 4, 0},
               {200, 8, 0}};
  tensor t = matrix(LIST(2, 2), LIST(2, 1));
  for (size_t i = 0; i < COUNT(types); ++i) {
    triot_view view;
    t.code = types[i].code, t.bits = types[i].bits;
    if (types[i].dtype == 0) {
      CHECK_STATUS(import(t), TRIOT_ERROR_UNSUPPORTED_DTYPE);
    } else if (CHECK_OK(triot_view_from_dlpack(&view, &t))) {
      CHECK_EQUAL(view.dtype, types[i].dtype);
      CHECK_EQUAL(view.strides[0], 2 * t.bits / 8);
    }
  }
  t.code = FLOAT, t.bits = 32, t.lanes = 4;
  CHECK_STATUS(import(t), TRIOT_ERROR_VECTOR_LANES);
  CHECK(strstr(triot_status_message(TRIOT_ERROR_VECTOR_LANES), "lanes") != NULL);
}

TEST(dlpack_shapes) {
  const int64_t huge = INT64_C(1) << 62;
  CHECK_STATUS(import(matrix(LIST(2, -1), NULL)), TRIOT_ERROR_INVALID_ARGUMENT);
  CHECK_STATUS(import(matrix(LIST(2, huge + 1), NULL)), TRIOT_ERROR_SIZE_OVERFLOW);
  CHECK_STATUS(import(matrix(LIST(2, 2), LIST(huge + 2, 1))), TRIOT_ERROR_SIZE_OVERFLOW);
  CHECK_STATUS(import(matrix(NULL, NULL)), TRIOT_ERROR_NULL_POINTER);
  CHECK_OK(import(matrix(LIST(1, 2), LIST(huge, 1))));

  tensor t = matrix(LIST(0, 3), LIST(huge, huge));
  t.data = NULL, t.byte_offset = UINT64_MAX;
  CHECK_OK(import(t));
  t = matrix(NULL, NULL);
  t.ndim = 0;
  CHECK_OK(import(t));
  t.ndim = -1;
  CHECK_STATUS(import(t), TRIOT_ERROR_INVALID_ARGUMENT);
  t.ndim = (int32_t)triot_max_rank() + 1;
  CHECK_STATUS(import(t), TRIOT_ERROR_RANK_LIMIT);
}

TEST(dlpack_versions_and_flags) {
  versioned managed = {1, 99, NULL, NULL, 2 /* copied */, matrix(LIST(2, 2), NULL)};
  triot_view view;
  CHECK_OK(triot_view_from_dlpack_versioned(&view, &managed));
  CHECK_EQUAL(view.flags, 0);
  managed.flags = 3;
  CHECK_OK(triot_view_from_dlpack_versioned(&view, &managed));
  CHECK_STATUS(triot_fill(&view, values, NULL), TRIOT_ERROR_READ_ONLY);
  managed.major = 2;
  CHECK_STATUS(triot_view_from_dlpack_versioned(&view, &managed), TRIOT_ERROR_UNSUPPORTED_VERSION);

  CHECK_STATUS(triot_view_from_dlpack_versioned(&view, NULL), TRIOT_ERROR_NULL_POINTER);
  CHECK_STATUS(triot_view_from_dlpack(&view, NULL), TRIOT_ERROR_NULL_POINTER);
  CHECK_STATUS(triot_view_from_dlpack(NULL, &managed.dl_tensor), TRIOT_ERROR_NULL_POINTER);
}

TEST(dlpack_export) {
  int64_t shape[2], strides[2];
  triot_view view;
  versioned managed;
  tensor t;
  CHECK_OK(triot_view_init_strided(&view, values + 5, TRIOT_F64, SHAPE(2, 2), STRIDES(-32, 16)));
  CHECK_OK(triot_view_to_dlpack(&t, shape, strides, &view));
  CHECK(t.data == values + 5 && t.byte_offset == 0 && t.device_type == CPU && t.device_id == 0);
  CHECK(t.shape == shape && t.strides == strides && strides[0] == -4 && strides[1] == 2);
  check_elements(t, (double[]){5, 7, 1, 3});

  view.flags = TRIOT_READ_ONLY;
  CHECK_STATUS(triot_view_to_dlpack(&t, shape, strides, &view), TRIOT_ERROR_READ_ONLY);
  CHECK_OK(triot_view_to_dlpack_versioned(&managed, shape, strides, &view));
  CHECK(managed.major == 1 && managed.flags == 1 && !managed.deleter && !managed.manager_ctx);
  check_elements(managed.dl_tensor, (double[]){5, 7, 1, 3});

  CHECK_OK(triot_view_init(&view, values, TRIOT_F64, SHAPE(0, 3)));
  CHECK_OK(triot_view_to_dlpack(&t, shape, strides, &view));
  CHECK(t.data == NULL && shape[0] == 0 && shape[1] == 3);
  CHECK_OK(triot_view_init(&view, values, TRIOT_F64, 0, NULL));
  CHECK_OK(triot_view_to_dlpack(&t, NULL, NULL, &view));
  CHECK(t.data == values && t.ndim == 0);
}

TEST(dlpack_export_errors_write_nothing) {
  int64_t shape[2] = {-7, -7}, strides[2] = {-7, -7};
  triot_view view;
  tensor t = matrix(NULL, NULL);
  CHECK_OK(triot_view_init_strided(&view, values, TRIOT_COMPLEX_F64, SHAPE(2, 2), STRIDES(48, 24)));
  CHECK_STATUS(triot_view_to_dlpack(&t, shape, strides, &view), TRIOT_ERROR_NEEDS_COPY);
  view.dtype = TRIOT_OPAQUE(8);
  CHECK_STATUS(triot_view_to_dlpack(&t, shape, strides, &view), TRIOT_ERROR_UNSUPPORTED_DTYPE);
  view.dtype = TRIOT_F64;
  CHECK_STATUS(triot_view_to_dlpack(&t, shape, NULL, &view), TRIOT_ERROR_NULL_POINTER);
  CHECK_STATUS(triot_view_to_dlpack(NULL, shape, strides, &view), TRIOT_ERROR_NULL_POINTER);
  CHECK_STATUS(triot_view_to_dlpack(&t, shape, strides, NULL), TRIOT_ERROR_NULL_POINTER);
  CHECK(shape[0] == -7 && strides[0] == -7 && t.shape == NULL);
}

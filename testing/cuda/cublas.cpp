// A stand-in for libcublas.so.12, for tests only: the two BLAS routines that widestat calls, on
// matrices stored by columns, queued on the handle's stream, with scalars in host memory.
#include <algorithm>

#include "api.h"

namespace {

enum Status { SUCCESS = 0, ALLOC_FAILED = 3, INVALID_VALUE = 7, ARCH_MISMATCH = 8, EXECUTION_FAILED = 13 };
enum Fill { LOWER, UPPER, FULL };

struct Handle {
  CUstream stream = nullptr;
};

// C = alpha op(A) op(B) + beta C, with op(A) m x k and op(B) k x n.
struct Product {
  int fill, transpose_a, transpose_b, m, n, k;
  double alpha;
  const double* a;
  int lda;
  const double* b;
  int ldb;
  double beta;
  double* c;
  int ldc;
};

void multiply(void* data) {
  Product p = *(Product*)data;
  delete (Product*)data;
  for (long j = 0; j < p.n; j++) {
    for (long i = p.fill == LOWER ? j : 0; i < (p.fill == UPPER ? j + 1 : p.m); i++) {
      double sum = 0;
      for (long l = 0; l < p.k; l++) {
        sum += p.a[p.transpose_a ? l + i * p.lda : i + l * p.lda] *
               p.b[p.transpose_b ? j + l * p.ldb : l + j * p.ldb];
      }
      // With beta = 0, C need not hold valid input.
      p.c[i + j * p.ldc] = p.alpha * sum + (p.beta == 0 ? 0 : p.beta * p.c[i + j * p.ldc]);
    }
  }
}

bool stored(const double* matrix, bool transposed, long rows, long columns, long leading) {
  if (transposed) std::swap(rows, columns);
  return rows > 0 && columns > 0 && leading >= rows &&
         standin_holds(matrix, ((columns - 1) * leading + rows) * sizeof(double));
}

Status submit(const char* name, Handle* handle, const Product& p) {
  if (standin_count("failBlasCalls", 0)) return ARCH_MISMATCH;
  if (!stored(p.a, p.transpose_a, p.m, p.k, p.lda) || !stored(p.b, p.transpose_b, p.k, p.n, p.ldb) ||
      !stored(p.c, false, p.m, p.n, p.ldc)) {
    standin_violation("cuBLAS was given a matrix that does not fit its buffer");
    return INVALID_VALUE;
  }
  return standin_enqueue(name, handle->stream, multiply, new Product(p)) ? SUCCESS : EXECUTION_FAILED;
}

}  // namespace

EXPORT int cublasCreate_v2(void** handle) {
  if (standin_count("failCublas", 0)) return ALLOC_FAILED;
  standin_count("cublasHandles", 1);
  return *handle = new Handle, SUCCESS;
}

EXPORT int cublasDestroy_v2(void* handle) {
  standin_count("cublasHandles", -1);
  delete (Handle*)handle;
  return SUCCESS;
}

EXPORT int cublasSetStream_v2(void* handle, CUstream stream) {
  CUstream& own = ((Handle*)handle)->stream;
  if (own && stream && own != stream) standin_violation("a cuBLAS handle was taken from another stream");
  return own = stream, SUCCESS;
}

EXPORT int cublasDgemm_v2(void* handle, int transpose_a, int transpose_b, int m, int n, int k,
                          const double* alpha, const double* a, int lda, const double* b, int ldb,
                          const double* beta, double* c, int ldc) {
  return submit("dgemm", (Handle*)handle,
                {FULL, transpose_a, transpose_b, m, n, k, *alpha, a, lda, b, ldb, *beta, c, ldc});
}

EXPORT int cublasDsyrk_v2(void* handle, int fill, int transpose, int n, int k, const double* alpha,
                          const double* a, int lda, const double* beta, double* c, int ldc) {
  return submit("dsyrk", (Handle*)handle,
                {fill, transpose, !transpose, n, n, k, *alpha, a, lda, a, lda, *beta, c, ldc});
}

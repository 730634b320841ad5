/* A matrix of small whole numbers times many vectors, with each processor's own instructions.
 *
 * A matrix is packed in panels of PANEL rows. A panel has, for each pair of columns, the two numbers of
 * each of its rows, which is the order in which the vector instructions multiply and add them. */

#if defined(__GNUC__)
#define INLINE static inline __attribute__((always_inline))
#else
#define INLINE static __forceinline
#endif
#define RESTRICT __restrict
#define PANEL 32
#define ALIGNMENT 64

typedef struct {
    int rows, columns;
    int height, stride; /* the same, rounded up to whole panels and pairs */
    int16_t *values;
    void *memory;
} Matrix;

static int pack(Matrix *matrix, const int8_t *values, int rows, int columns) {
    const int height = (rows + PANEL - 1) / PANEL * PANEL, stride = (columns + 1) / 2 * 2;
    char *memory = calloc((size_t)height * stride + ALIGNMENT, sizeof(int16_t));
    if (!memory) return 0;
    *matrix = (Matrix){rows, columns, height, stride, (int16_t *)(memory + ALIGNMENT - (uintptr_t)memory % ALIGNMENT), memory};
    for (int row = 0; row < rows; row++)
        for (int column = 0; column < columns; column++)
            matrix->values[row / PANEL * PANEL * stride + column / 2 * 2 * PANEL + row % PANEL * 2 + column % 2] = values[row * columns + column];
    return 1;
}

/* Defines multiply_NAME from panel_NAME, which multiplies one panel by `count` vectors. `vectors` has
 * rows of the matrix's stride, and `sums` gets rows of its height. */
#define DEFINE_MULTIPLY(name, TARGET) \
    TARGET static void multiply_##name(const Matrix *m, const int16_t *vectors, Py_ssize_t count, int32_t *sums) { \
        for (int row = 0; row < m->height; row += PANEL) { \
            const int16_t *panel = m->values + row * m->stride; \
            Py_ssize_t at = 0; \
            for (; at + 4 <= count; at += 4) panel_##name(m, panel, vectors + at * m->stride, 4, sums + at * m->height + row); \
            for (; at < count; at++) panel_##name(m, panel, vectors + at * m->stride, 1, sums + at * m->height + row); \
        } \
    }

static int has_portable(void) { return 1; }

INLINE void panel_portable(const Matrix *m, const int16_t *panel, const int16_t *vectors, int count, int32_t *sums) {
    for (int at = 0; at < count; at++, vectors += m->stride, sums += m->height) {
        int32_t totals[PANEL] = {0};
        for (int column = 0; column < m->stride; column += 2)
            for (int row = 0; row < PANEL; row++)
                totals[row] += panel[column * PANEL + 2 * row] * vectors[column] + panel[column * PANEL + 2 * row + 1] * vectors[column + 1];
        memcpy(sums, totals, sizeof totals);
    }
}

#if defined(__GNUC__) && defined(__x86_64__)
#include <immintrin.h>
#define AVX2 __attribute__((target("avx2")))
#define AVX512 __attribute__((target("avx2,avx512f,avx512bw,avx512vl,avx512vnni")))
#define EACH_PATH(DO) DO(avx512, AVX512) DO(avx2, AVX2) DO(portable, )

static int has_avx2(void) { return __builtin_cpu_supports("avx2"); }
static int has_avx512(void) {
    return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512vnni");
}

INLINE int32_t pair_at(const int16_t *numbers) {
    int32_t pair;
    return memcpy(&pair, numbers, sizeof pair), pair;
}

AVX2 INLINE void panel_avx2(const Matrix *m, const int16_t *panel, const int16_t *vectors, int count, int32_t *sums) {
    for (int half = 0; half < 2; half++, panel += PANEL, sums += PANEL / 2) {
        __m256i totals[4][2] = {{{0}}};
        for (int column = 0; column < m->stride; column += 2) {
            const __m256i *weights = (const __m256i *)(panel + column * PANEL);
            for (int at = 0; at < count; at++) {
                __m256i pair = _mm256_set1_epi32(pair_at(vectors + at * m->stride + column));
                for (int part = 0; part < 2; part++)
                    totals[at][part] = _mm256_add_epi32(totals[at][part], _mm256_madd_epi16(weights[part], pair));
            }
        }
        for (int at = 0; at < count; at++)
            for (int part = 0; part < 2; part++) _mm256_storeu_si256((__m256i *)(sums + at * m->height) + part, totals[at][part]);
    }
}

AVX512 INLINE void panel_avx512(const Matrix *m, const int16_t *panel, const int16_t *vectors, int count, int32_t *sums) {
    __m512i totals[4][2] = {{{0}}};
    for (int column = 0; column < m->stride; column += 2) {
        const __m512i *weights = (const __m512i *)(panel + column * PANEL);
        for (int at = 0; at < count; at++) {
            __m512i pair = _mm512_set1_epi32(pair_at(vectors + at * m->stride + column));
            for (int part = 0; part < 2; part++) totals[at][part] = _mm512_dpwssd_epi32(totals[at][part], weights[part], pair);
        }
    }
    for (int at = 0; at < count; at++)
        for (int part = 0; part < 2; part++) _mm512_storeu_si512(sums + at * m->height + 16 * part, totals[at][part]);
}

#elif defined(__aarch64__)
#include <arm_neon.h>
#define EACH_PATH(DO) DO(neon, ) DO(portable, )

static int has_neon(void) { return 1; } /* every 64-bit ARM has it */

INLINE void panel_neon(const Matrix *m, const int16_t *panel, const int16_t *vectors, int count, int32_t *sums) {
    for (int quarter = 0; quarter < 4; quarter++, panel += PANEL / 2, sums += PANEL / 4) {
        int32x4_t low[4], high[4];
        for (int at = 0; at < count; at++) low[at] = high[at] = vdupq_n_s32(0);
        for (int column = 0; column < m->stride; column += 2) {
            int16x8x2_t weights = vld2q_s16(panel + column * PANEL);
            for (int at = 0; at < count; at++)
                for (int part = 0; part < 2; part++) {
                    int16_t number = vectors[at * m->stride + column + part];
                    low[at] = vmlal_n_s16(low[at], vget_low_s16(weights.val[part]), number);
                    high[at] = vmlal_n_s16(high[at], vget_high_s16(weights.val[part]), number);
                }
        }
        for (int at = 0; at < count; at++) vst1q_s32(sums + at * m->height, low[at]), vst1q_s32(sums + at * m->height + 4, high[at]);
    }
}

#else
#define EACH_PATH(DO) DO(portable, )
#endif

EACH_PATH(DEFINE_MULTIPLY)

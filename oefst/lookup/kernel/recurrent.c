/* The tagger's network on many sentences at a time. recurrent.py is its twin, and the two give the
 * same answers to the last bit: products are of whole numbers, and all else is done in one order. */

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "products.h"

/* These are the constants of embeddings.py. */
#define STATE_UNIT 256.0
#define HIDDEN_UNIT 64.0
#define OUTPUT_UNIT 1024.0
#define MOST_HIDDEN 2047.0
#define STEPS 256.0
#define MIDDLE 2048
#define READING_BYTES 20
#define MOST_BLOCKS 8
#define LARGEST_SIZE 256

typedef struct {
    Matrix matrix;
    double *scales, *biases;
} Layer;

typedef struct {
    Layer onward, backward, hidden;
} Block;

typedef struct {
    int block_count, width, state_count;
    Block blocks[MOST_BLOCKS];
    double *links, tangents[2 * MIDDLE + 1];
    const struct Path *path;
} Network;

typedef struct {
    Py_ssize_t first, length; /* in tokens */
} Span;

typedef struct {
    int32_t cell, lemma, state;
    double score;
} Reading;

/* ---- What follows each product. It is compiled once for each set of instructions. */

INLINE double tangent(const double *table, double value) {
    double at = value * STEPS + (MIDDLE + 0.5);
    at = at > 0.0 ? at : 0.0;
    at = at < 2.0 * MIDDLE ? at : 2.0 * MIDDLE;
    return table[(int)at];
}

INLINE double sigmoid(const double *table, double value) { return 0.5 + 0.5 * tangent(table, 0.5 * value); }

INLINE int16_t rounded(double value, double limit) {
    value = value > -limit ? value : -limit;
    value = value < limit ? value : limit;
    return (int16_t)((int)(value + (limit + 0.5)) - (int)limit);
}

INLINE void gate(const double *RESTRICT table, const Layer *layer, const int32_t *RESTRICT sums,
                 double *RESTRICT memory, int16_t *RESTRICT state) {
    const int size = layer->matrix.rows / 4;
    const double *RESTRICT scales = layer->scales, *RESTRICT biases = layer->biases;
    for (int unit = 0; unit < size; unit++) {
#define GATE(n) (sums[n * size + unit] * scales[n * size + unit] + biases[n * size + unit])
        double fresh = sigmoid(table, GATE(0)) * tangent(table, GATE(2));
        double kept = memory[unit] = sigmoid(table, GATE(1)) * memory[unit] + fresh;
        state[unit] = rounded(sigmoid(table, GATE(3)) * tangent(table, kept) * STATE_UNIT, STATE_UNIT);
    }
}

INLINE void activate(const double *RESTRICT table, const Layer *layer, const int32_t *RESTRICT sums,
                     int is_last, int16_t *RESTRICT vector) {
    const double *RESTRICT scales = layer->scales, *RESTRICT biases = layer->biases;
    for (int unit = 0; is_last && unit < layer->matrix.rows; unit++) {
        double value = (sums[unit] * scales[unit] + biases[unit]) * HIDDEN_UNIT;
        vector[unit] = rounded(value > 0.0 ? value : 0.0, MOST_HIDDEN);
    }
    for (int unit = 0; !is_last && unit < layer->matrix.rows; unit++)
        vector[unit] = rounded(tangent(table, sums[unit] * scales[unit] + biases[unit]) * STATE_UNIT, STATE_UNIT);
}

INLINE int32_t dot(const int16_t *one, const int16_t *other, int size) {
    uint32_t total = 0;
    for (int at = 0; at < size; at++) total += (uint32_t)(one[at] * other[at]);
    return (int32_t)total;
}

typedef struct Path {
    const char *name;
    int (*is_usable)(void);
    void (*multiply)(const Matrix *, const int16_t *, Py_ssize_t, int32_t *);
    void (*gate)(const double *, const Layer *, const int32_t *, double *, int16_t *);
    void (*activate)(const double *, const Layer *, const int32_t *, int, int16_t *);
    int32_t (*dot)(const int16_t *, const int16_t *, int);
} Path;

#define DEFINE_PATH(name, TARGET) \
    TARGET static void gate_##name(const double *t, const Layer *l, const int32_t *s, double *m, int16_t *v) { gate(t, l, s, m, v); } \
    TARGET static void activate_##name(const double *t, const Layer *l, const int32_t *s, int last, int16_t *v) { activate(t, l, s, last, v); } \
    TARGET static int32_t dot_##name(const int16_t *a, const int16_t *b, int n) { return dot(a, b, n); }
#define LIST_PATH(name, TARGET) {#name, has_##name, multiply_##name, gate_##name, activate_##name, dot_##name},

EACH_PATH(DEFINE_PATH)
static const Path PATHS[] = {EACH_PATH(LIST_PATH)};
#define PATH_COUNT (sizeof PATHS / sizeof *PATHS)

/* ---- Reading sentences */

/* Runs a long short-term memory over all the sentences, longest first, a word of each at a time. Each
 * row of `joined` has room for the two states of a token, and then its vector. */
static int remember(const Network *net, const Block *block, int is_onward, const Span *spans,
                    Py_ssize_t count, int16_t *joined) {
    const Layer *layer = is_onward ? &block->onward : &block->backward;
    const int size = layer->matrix.rows / 4, width = layer->matrix.columns - size;
    const int stride = layer->matrix.stride, height = layer->matrix.height, wide = block->hidden.matrix.stride;
    int16_t *given = calloc(count + 1, stride * sizeof *given);
    int32_t *sums = calloc(count + 1, height * sizeof *sums);
    double *memory = calloc(count + 1, size * sizeof *memory);
    int is_done = given && sums && memory;
    for (Py_ssize_t step = 0; is_done; step++) {
        while (count && spans[count - 1].length <= step) count--;
        if (!count) break;
        net->path->multiply(&layer->matrix, given, count, sums);
        for (Py_ssize_t at = 0; at < count; at++) {
            int16_t *row = joined + wide * (spans[at].first + (is_onward ? step : spans[at].length - 1 - step));
            int16_t *next = given + at * stride;
            net->path->gate(net->tangents, layer, sums + at * height, memory + at * size, next + width);
            memcpy(row + (is_onward ? 0 : size), next + width, size * sizeof *row);
            memcpy(next, row + 2 * size, width * sizeof *row);
        }
    }
    free(given), free(sums), free(memory);
    return is_done;
}

/* Replaces each token's vector, in rows of LARGEST_SIZE, by what a block makes of it. */
static int read_block(const Network *net, int number, const Span *spans, Py_ssize_t count,
                      int16_t *vectors, Py_ssize_t tokens) {
    enum { AT_ONCE = 64 };
    const Block *block = &net->blocks[number];
    const Matrix *hidden = &block->hidden.matrix;
    const int states = block->onward.matrix.rows / 2;
    int16_t *joined = calloc(tokens + 1, hidden->stride * sizeof *joined);
    int32_t *sums = calloc(AT_ONCE, hidden->height * sizeof *sums);
    for (Py_ssize_t at = 0; joined && at < tokens; at++)
        memcpy(joined + at * hidden->stride + states, vectors + at * LARGEST_SIZE, (hidden->columns - states) * sizeof *joined);
    int is_done = joined && sums && remember(net, block, 1, spans, count, joined) && remember(net, block, 0, spans, count, joined);
    for (Py_ssize_t start = 0; is_done && start < tokens; start += AT_ONCE) {
        Py_ssize_t some = tokens - start < AT_ONCE ? tokens - start : AT_ONCE;
        net->path->multiply(hidden, joined + start * hidden->stride, some, sums);
        for (Py_ssize_t at = 0; at < some; at++)
            net->path->activate(net->tangents, &block->hidden, sums + at * hidden->height,
                                number == net->block_count - 1, vectors + (start + at) * LARGEST_SIZE);
    }
    free(joined), free(sums);
    return is_done;
}

/* ---- Weighing the readings of one sentence */

/* A word's readings are `odds[first]` and the next, and its distinct states `states[first]` and the next. */
typedef struct {
    const char *readings;
    Py_ssize_t first, reading_count, state_count;
} Word;

typedef struct {
    double *odds, *own, *forward, *backward;
    int32_t *states, *places;
} Lattice;

static int score(const Network *net, const int16_t *activity, const Py_buffer *outputs, Word *word,
                 PyObject *bonuses, Lattice *lattice) {
    const int size = net->blocks[net->block_count - 1].hidden.matrix.rows;
    const Py_ssize_t rows = outputs->len / (size * (Py_ssize_t)sizeof(int16_t));
    const int16_t *table = outputs->buf;
    double *odds = lattice->odds + word->first, best = -1e300;
    int32_t *states = lattice->states + word->first, last = -1, of_lemma = 0;
    for (Py_ssize_t at = 0; at < word->reading_count; at++) {
        Reading reading;
        memcpy(&reading, word->readings + at * READING_BYTES, 3 * sizeof(int32_t));
        memcpy(&reading.score, word->readings + at * READING_BYTES + 3 * sizeof(int32_t), sizeof(double));
        if (reading.cell < 0 || reading.cell >= rows || reading.lemma < 0 || reading.lemma >= rows ||
            reading.state < 0 || reading.state >= net->state_count)
            return PyErr_SetString(PyExc_ValueError, "a reading has a row that the network lacks"), 0;
        if (reading.lemma != last) of_lemma = net->path->dot(activity, table + (Py_ssize_t)(last = reading.lemma) * size, size);
        double fit = (double)net->path->dot(activity, table + (Py_ssize_t)reading.cell * size, size) + of_lemma;
        odds[at] = reading.score + fit / (HIDDEN_UNIT * OUTPUT_UNIT);
        if (bonuses != Py_None) {
            PyObject *bonus = PyList_GetItem(bonuses, at);
            if (!bonus || !PyFloat_Check(bonus)) return PyErr_SetString(PyExc_ValueError, "a bonus is missing"), 0;
            odds[at] += PyFloat_AsDouble(bonus);
        }
        best = odds[at] > best ? odds[at] : best;
        int32_t place = 0;
        while (place < word->state_count && states[place] != reading.state) place++;
        if (place == word->state_count) states[word->state_count++] = reading.state;
        lattice->places[word->first + at] = place;
    }
    for (Py_ssize_t at = 0; at < word->reading_count; at++) {
        odds[at] = exp(odds[at] - best);
        lattice->own[word->first + lattice->places[word->first + at]] += odds[at];
        lattice->forward[word->first + at] = lattice->backward[word->first + at] = 1.0;
    }
    return 1;
}

/* Works out what a word, with all that lies beyond it, says of its neighbour's states. */
static void pass_on(const Network *net, const Word *word, const Word *other, int is_onward, Lattice *lattice) {
    double *said = is_onward ? lattice->forward : lattice->backward, total = 0.0;
    const int mine = is_onward ? net->state_count : 1, theirs = is_onward ? 1 : net->state_count;
    for (Py_ssize_t there = other->first; there < other->first + other->state_count; there++) {
        const double *links = net->links + lattice->states[there] * theirs;
        double share = 0.0;
        for (Py_ssize_t here = word->first; here < word->first + word->state_count; here++)
            share += lattice->own[here] * said[here] * links[lattice->states[here] * mine];
        total += said[there] = share;
    }
    for (Py_ssize_t there = other->first; there < other->first + other->state_count; there++) said[there] /= total;
}

static PyObject *probabilities(const Word *word, Lattice *lattice) {
    PyObject *shares = PyList_New(word->reading_count);
    double *odds = lattice->odds + word->first, total = 0.0;
    for (Py_ssize_t at = 0; at < word->reading_count; at++) {
        Py_ssize_t place = word->first + lattice->places[word->first + at];
        total += odds[at] = odds[at] * lattice->forward[place] * lattice->backward[place];
    }
    for (Py_ssize_t at = 0; shares && at < word->reading_count; at++) {
        PyObject *share = PyFloat_FromDouble(odds[at] / total);
        if (!share || PyList_SetItem(shares, at, share)) Py_CLEAR(shares);
    }
    return shares;
}

/* ---- What Python calls */

static int longest_first(const void *one, const void *other) {
    Py_ssize_t difference = ((const Span *)other)->length - ((const Span *)one)->length;
    return (difference > 0) - (difference < 0);
}

/* Fills `words` and `vectors` from the encoded words, and returns the number of readings, or -1. */
static Py_ssize_t decode(const Network *net, PyObject *encoded, Word *words, int16_t *vectors) {
    const Py_ssize_t head = net->width * sizeof *vectors;
    Py_ssize_t readings = 0, length;
    for (Py_ssize_t at = 0; at < PyList_Size(encoded); at++) {
        char *content;
        if (PyBytes_AsStringAndSize(PyList_GetItem(encoded, at), &content, &length)) return -1;
        if (length <= head || (length - head) % READING_BYTES) return PyErr_SetString(PyExc_ValueError, "a word is misshapen"), -1;
        memcpy(vectors + at * LARGEST_SIZE, content, head);
        words[at] = (Word){content + head, readings, (length - head) / READING_BYTES, 0};
        readings += words[at].reading_count;
    }
    return readings;
}

static PyObject *shares(PyObject *module, PyObject *arguments) {
    PyObject *capsule, *encoded, *bonuses, *lengths, *result = NULL;
    Py_buffer outputs;
    if (!PyArg_ParseTuple(arguments, "Oy*O!O!O!", &capsule, &outputs, &PyList_Type, &encoded, &PyList_Type, &bonuses, &PyList_Type, &lengths)) return NULL;
    const Network *net = PyCapsule_GetPointer(capsule, "network");
    Py_ssize_t tokens = PyList_Size(encoded), count = PyList_Size(lengths), readings, end = 0;
    Span *spans = calloc(count + 1, sizeof *spans);
    Word *words = calloc(tokens + 1, sizeof *words);
    int16_t *vectors = calloc(tokens + 1, LARGEST_SIZE * sizeof *vectors);
    double *numbers = NULL;
    if (!net || !spans || !words || !vectors || (readings = decode(net, encoded, words, vectors)) < 0) goto done;
    for (Py_ssize_t at = 0; at < count && end >= 0; at++) {
        spans[at] = (Span){end, PyLong_AsSsize_t(PyList_GetItem(lengths, at))};
        end = spans[at].length < 0 || spans[at].length > tokens - end ? -1 : end + spans[at].length;
    }
    if (end != tokens || PyList_Size(bonuses) != tokens) {
        PyErr_SetString(PyExc_ValueError, "the sentences do not add up to the words");
        goto done;
    }
    qsort(spans, count, sizeof *spans, longest_first);
    for (int number = 0; number < net->block_count; number++)
        if (!read_block(net, number, spans, count, vectors, tokens)) goto done;
    if (!(numbers = calloc(readings + 1, 5 * sizeof *numbers))) goto done;
    int32_t *states = (int32_t *)(numbers + 4 * readings);
    Lattice lattice = {numbers, numbers + readings, numbers + 2 * readings, numbers + 3 * readings, states, states + readings};
    for (Py_ssize_t at = 0; at < tokens; at++)
        if (!score(net, vectors + at * LARGEST_SIZE, &outputs, &words[at], PyList_GetItem(bonuses, at), &lattice)) goto done;
    for (const Span *span = spans; net->links && span < spans + count; span++) {
        const Word *own = words + span->first;
        for (Py_ssize_t at = 1; at < span->length; at++) pass_on(net, &own[at - 1], &own[at], 1, &lattice);
        for (Py_ssize_t at = span->length - 1; at > 0; at--) pass_on(net, &own[at], &own[at - 1], 0, &lattice);
    }
    result = PyList_New(tokens);
    for (Py_ssize_t at = 0; result && at < tokens; at++) {
        PyObject *own = probabilities(&words[at], &lattice);
        if (!own || PyList_SetItem(result, at, own)) Py_CLEAR(result);
    }
done:
    free(spans), free(words), free(vectors), free(numbers);
    PyBuffer_Release(&outputs);
    return result || PyErr_Occurred() ? result : PyErr_NoMemory();
}

static double *copied(const char *numbers, Py_ssize_t length) {
    double *copy = malloc(length + 1);
    return copy ? memcpy(copy, numbers, length) : NULL;
}

static int read_layer(PyObject *parts, Layer *layer) {
    const char *values, *scales, *biases;
    Py_ssize_t size, length, other;
    if (!PyArg_ParseTuple(parts, "y#y#y#", &values, &size, &scales, &length, &biases, &other)) return 0;
    Py_ssize_t rows = length / sizeof(double);
    if (!rows || length != other || rows > 4 * LARGEST_SIZE || size < rows || size / rows > 3 * LARGEST_SIZE) return 0;
    layer->scales = copied(scales, length), layer->biases = copied(biases, length);
    return layer->scales && layer->biases && pack(&layer->matrix, (const int8_t *)values, (int)rows, (int)(size / rows));
}

static int fits(const Block *block, int width) {
    const Matrix *onward = &block->onward.matrix, *backward = &block->backward.matrix, *hidden = &block->hidden.matrix;
    const int size = onward->rows / 4;
    return width > 0 && width <= LARGEST_SIZE && hidden->rows <= LARGEST_SIZE && size && onward->rows == 4 * size &&
           backward->rows == onward->rows && onward->columns == width + size && backward->columns == onward->columns &&
           hidden->columns == 2 * size + width;
}

static void forget(PyObject *capsule) {
    Network *net = PyCapsule_GetPointer(capsule, "network");
    for (Block *block = net->blocks; block < net->blocks + MOST_BLOCKS; block++) {
        Layer *layers[] = {&block->onward, &block->backward, &block->hidden};
        for (int at = 0; at < 3; at++) free(layers[at]->matrix.memory), free(layers[at]->scales), free(layers[at]->biases);
    }
    free(net->links), free(net);
}

static PyObject *network(PyObject *module, PyObject *arguments) {
    PyObject *blocks, *onward, *backward, *hidden;
    const char *links, *tangents, *name;
    Py_ssize_t link_bytes, tangent_bytes;
    int width, states;
    if (!PyArg_ParseTuple(arguments, "O!iiy#y#s", &PyList_Type, &blocks, &width, &states, &links, &link_bytes, &tangents, &tangent_bytes, &name)) return NULL;
    Network *net = calloc(1, sizeof *net);
    PyObject *capsule = net ? PyCapsule_New(net, "network", forget) : PyErr_NoMemory();
    if (!capsule) return free(net), NULL;
    net->block_count = (int)PyList_Size(blocks), net->width = width, net->state_count = states;
    for (size_t at = 0; at < PATH_COUNT; at++)
        if (!strcmp(name, PATHS[at].name) && PATHS[at].is_usable()) net->path = &PATHS[at];
    int is_sound = net->path && net->block_count > 0 && net->block_count <= MOST_BLOCKS && tangent_bytes == sizeof net->tangents &&
                   states > 0 && states < 1 << 15 && (!link_bytes || (link_bytes == (Py_ssize_t)states * states * (Py_ssize_t)sizeof(double) && (net->links = copied(links, link_bytes))));
    for (int at = 0; is_sound && at < net->block_count; at++) {
        Block *block = &net->blocks[at];
        is_sound = PyArg_ParseTuple(PyList_GetItem(blocks, at), "OOO", &onward, &backward, &hidden) && read_layer(onward, &block->onward) &&
                   read_layer(backward, &block->backward) && read_layer(hidden, &block->hidden) && fits(block, width);
        width = block->hidden.matrix.rows;
    }
    if (!is_sound) {
        Py_DECREF(capsule);
        return PyErr_SetString(PyExc_ValueError, "the network's parts do not fit"), NULL;
    }
    memcpy(net->tangents, tangents, sizeof net->tangents);
    return capsule;
}

static PyObject *instruction_sets(PyObject *module, PyObject *unused) {
    PyObject *names = PyList_New(0);
    for (size_t at = 0; names && at < PATH_COUNT; at++) {
        PyObject *name = PyUnicode_FromString(PATHS[at].name);
        if (!name || (PATHS[at].is_usable() && PyList_Append(names, name))) Py_CLEAR(names);
        Py_XDECREF(name);
    }
    return names;
}

int add_network_functions(PyObject *module) {
    static PyMethodDef functions[] = {
        {"native_network", network, METH_VARARGS, "Pack a network's blocks for one set of instructions."},
        {"native_shares", shares, METH_VARARGS, "Return the probability of each reading of each word."},
        {"instruction_sets", instruction_sets, METH_NOARGS, "Return the sets that this processor has, fastest first."},
        {NULL, NULL, 0, NULL},
    };
    return PyModule_AddFunctions(module, functions);
}

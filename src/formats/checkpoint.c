#include "formats/checkpoint.h"

#include "base/memory.h"
#include "base/text_file.h"
#include "kinds/flame/lens.h"
#include "platform/file.h"
#include "platform/output.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <zlib.h>

static const char magic[] = CG_CHECKPOINT_MAGIC;

enum {
    BUFFER_BYTES = 1 << 16,
    CHECKSUM_BYTES = 4,
    MOST_SIDE = 1 << 16,
    MOST_SUPERSAMPLE = 8,
    MOST_TILE_SIDE = MOST_SIDE * MOST_SUPERSAMPLE,
    MOST_TILE_PIXELS = 1 << 25,
    MOST_TILES = 1 << 20,
    MOST_SUMS = 3,
    MOST_METERING = 1000 /* doublings */
};

/* A number in a struct, and what it may be. A double goes as its 64 bits. */
typedef struct {
    const char *name;
    size_t offset;
    uint64_t least, most;
} field;

#define HEADER(name) #name, offsetof(cg_checkpoint_header, name)
#define TALLY(name) #name, offsetof(cg_tile_tally, name)
#define SUMMARY(name) #name, offsetof(cg_checkpoint_summary, name)

static const field header_fields[] = {
    {HEADER(width), 1, MOST_SIDE},
    {HEADER(height), 1, MOST_SIDE},
    {HEADER(supersample), 1, MOST_SUPERSAMPLE},
    {HEADER(seed), 0, UINT64_MAX},
    {HEADER(sampling), CG_SAMPLING_VIEW, CG_SAMPLING_PLAIN},
    {HEADER(tiles), 1, MOST_TILES},
    {HEADER(tile_width), 1, MOST_TILE_SIDE},
    {HEADER(tile_height), 1, MOST_TILE_SIDE},
    {HEADER(sums), 1, MOST_SUMS},
    {HEADER(part), 1, CG_MAX_PARTS},
    {HEADER(parts), 1, CG_MAX_PARTS},
    {0},
};

static const field tally_fields[] = {
    {TALLY(points), 0, UINT64_MAX},
    {TALLY(earlier_points), 0, UINT64_MAX},
    {TALLY(draw_shares), 0, UINT64_MAX},
    {TALLY(weighted_shares), 0, UINT64_MAX},
    {0},
};

static const field summary_fields[] = {
    {SUMMARY(goal), 1, UINT64_MAX},
    {SUMMARY(earlier_goal), 0, UINT64_MAX},
    {SUMMARY(due_points), 0, UINT64_MAX},
    {SUMMARY(tone_points), 0, UINT64_MAX},
    {SUMMARY(draws), 1, UINT32_MAX},
    {SUMMARY(accuracy), CG_PLAN_EXACT, CG_PLAN_SAMPLED},
    {SUMMARY(is_statistical), 0, 1},
    {SUMMARY(metering.log2_low), 0, UINT64_MAX},
    {SUMMARY(metering.log2_high), 0, UINT64_MAX},
    {SUMMARY(log2_mass), 0, UINT64_MAX},
    {SUMMARY(absolute_share), 0, UINT64_MAX},
    {0},
};

/* After its first failure it gives zeros, and keeps that cause. */
typedef struct {
    FILE *file;
    cg_error *error;
    bool ok;
    uint64_t offset;         /* of the buffer in the file */
    size_t at, size, summed; /* in the buffer */
    uint32_t checksum;
    uint8_t buffer[BUFFER_BYTES];
} reader;

static void refuse(reader *r, const char *cause)
{
    r->ok = r->ok && cg_fail(r->error, "the checkpoint is damaged: %s", cause);
}

/* Of all that has been taken. */
static uint32_t checksum_of(reader *r)
{
    r->checksum = (uint32_t)crc32(r->checksum, r->buffer + r->summed, (uInt)(r->at - r->summed));
    r->summed = r->at;
    return r->checksum;
}

static bool refill(reader *r)
{
    checksum_of(r);
    r->offset += r->size;
    r->at = r->summed = 0;
    r->size = r->ok ? fread(r->buffer, 1, BUFFER_BYTES, r->file) : 0;
    r->ok = r->ok && (!ferror(r->file) || cg_fail(r->error, "%s", strerror(errno)));
    return r->size > 0;
}

static inline uint8_t take_byte(reader *r)
{
    if (r->at == r->size && !refill(r)) {
        refuse(r, "it is cut short");
        return 0;
    }
    return r->buffer[r->at++];
}

/* Seven bits a byte, the lowest first. The top bit says that more follow. */
static inline uint64_t take_number(reader *r)
{
    uint64_t number = 0;
    for (int shift = 0; shift < 64; shift += 7) {
        uint8_t byte = take_byte(r);
        number |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < (shift == 63 ? 2 : 0x80)) {
            return number;
        }
    }
    refuse(r, "a number is too long");
    return 0;
}

static void take_fields(reader *r, const field *fields, void *record)
{
    for (const field *at = fields; r->ok && at->name; at++) {
        uint64_t number = take_number(r);
        memcpy((char *)record + at->offset, &number, sizeof number);
        if (r->ok && (number < at->least || number > at->most)) {
            r->ok = cg_fail(r->error,
                            "the checkpoint is damaged: its %s is %" PRIu64 ", and not %" PRIu64
                            " to %" PRIu64,
                            at->name, number, at->least, at->most);
        }
    }
}

/* Gives the format. */
static uint64_t take_signature(reader *r)
{
    refill(r);
    if (r->ok && (r->size < strlen(magic) || memcmp(r->buffer, magic, strlen(magic)) != 0)) {
        r->ok = cg_fail(r->error, "it is %snot a checkpoint", r->size ? "" : "empty, and ");
    }
    r->at = r->ok ? strlen(magic) : 0;
    uint64_t format = take_number(r);
    if (r->ok && format != CG_CHECKPOINT_FORMAT && format != CG_SOLID_CHECKPOINT_FORMAT) {
        r->ok = cg_fail(r->error,
                        "the checkpoint has format %" PRIu64 ", and this chaosgame reads formats "
                        "%d and %d; a newer one wrote it, or it is damaged",
                        format, CG_CHECKPOINT_FORMAT, CG_SOLID_CHECKPOINT_FORMAT);
    }
    return format;
}

static void take_header(reader *r, cg_checkpoint_header *header)
{
    take_fields(r, header_fields, header);
    if (header->part > header->parts || header->sums == 2 ||
        (header->is_solid && header->sums != MOST_SUMS) ||
        header->tile_width * header->tile_height > MOST_TILE_PIXELS) {
        refuse(r, "its header is impossible");
    }
    uint64_t length = take_number(r);
    if (length > CG_TEXT_FILE_LIMIT) {
        refuse(r, "its scene is larger than a scene file may be");
    }
    char *bytes = cg_alloc(r->ok ? length + 1 : 1, 1);
    for (size_t i = 0; r->ok && i < length; i++) {
        bytes[i] = (char)take_byte(r);
    }
    cg_error unused;
    header->scene = r->ok ? cg_text_file_decode(bytes, length, &unused) : NULL;
    if (!header->scene) {
        refuse(r, "its scene is not text");
    }
    free(bytes);
}

/* Of a solid's nearness, colour and place in the ramp. */
static const int solid_bits[MOST_SUMS] = {CG_NEARNESS_BITS, 24, CG_RAMP_BITS};

void cg_checkpoint_combine(const cg_checkpoint_header *header, uint64_t *into, const uint64_t *sums)
{
    if (!header->is_solid) {
        for (size_t k = 0; k < header->sums; k++) {
            into[k] += sums[k];
        }
    } else if (sums[0] > into[0] || (sums[0] == into[0] && sums[2] > into[2])) {
        memcpy(into, sums, MOST_SUMS * sizeof *sums);
    }
}

/* Adds them into the histogram, if there is one. */
static void take_pixels(reader *r, const cg_checkpoint_header *header, uint64_t points,
                        cg_histogram *histogram)
{
    size_t pixels = points ? header->tile_width * header->tile_height : 0;
    for (size_t i = 0; r->ok && i < pixels; i++) {
        uint64_t hits = take_number(r);
        if (hits > points) {
            refuse(r, "it has more hits than points");
        }
        points -= hits;
        uint64_t sums[MOST_SUMS] = {0};
        for (size_t k = 0; hits && k < header->sums; k++) {
            sums[k] = take_number(r);
            if (header->is_solid && sums[k] >> solid_bits[k]) {
                refuse(r, "a pixel's nearest point is impossible");
            } else if (!header->is_solid && sums[k] && (sums[k] - 1) / UINT8_MAX >= hits) {
                refuse(r, "a pixel has more colour than its hits can give");
            }
        }
        if (hits && histogram) {
            histogram->hits[i] += hits;
            cg_checkpoint_combine(header, histogram->color_sums + i * header->sums, sums);
        }
    }
}

static void take_tiles(reader *r, cg_checkpoint *checkpoint)
{
    size_t capacity = 0;
    for (size_t i = 0; r->ok && i < checkpoint->header.tiles; i++) {
        cg_checkpoint_tile tile = {0};
        take_fields(r, tally_fields, &tile.tally);
        if (tile.tally.earlier_points > tile.tally.points ||
            __builtin_add_overflow(checkpoint->points, tile.tally.points, &checkpoint->points)) {
            refuse(r, "a tile's points do not add up");
        }
        tile.start = r->offset + r->at;
        tile.checksum_before = checksum_of(r);
        take_pixels(r, &checkpoint->header, tile.tally.points, NULL);
        tile.end = r->offset + r->at;
        tile.checksum_after = checksum_of(r);
        checkpoint->tiles = cg_reserve(checkpoint->tiles, &capacity, i + 1, sizeof tile);
        checkpoint->tiles[i] = tile;
    }
}

static void take_checksum(reader *r)
{
    uint32_t found = checksum_of(r);
    for (int i = 0; i < CHECKSUM_BYTES; i++) {
        found ^= (uint32_t)take_byte(r) << 8 * i;
    }
    if (found != 0) {
        refuse(r, "it does not match its checksum");
    }
    if (r->at < r->size || refill(r)) {
        refuse(r, "more bytes follow its end");
    }
}

static bool has_possible_summary(const cg_checkpoint *checkpoint)
{
    const cg_checkpoint_summary *summary = &checkpoint->summary;
    cg_metering metering = summary->metering;
    double least_range = checkpoint->header.sums == 1 ? 1 : 0; /* a flame's is a single level */
    return summary->earlier_goal < summary->goal && checkpoint->points <= summary->due_points &&
           metering.log2_low >= -MOST_METERING && metering.log2_high <= MOST_METERING &&
           (checkpoint->header.is_solid || metering.log2_high - metering.log2_low >= least_range) &&
           !isnan(summary->log2_mass) && summary->absolute_share >= 0 &&
           summary->absolute_share <= 1;
}

static FILE *open_file(const cg_checkpoint *checkpoint, cg_error *error)
{
    if (checkpoint->spool) {
        /* Of anything else, the head is enough to refuse it by. */
        size_t size = 0;
        const uint8_t *head = cg_spool_head(checkpoint->spool, &size);
        size_t length = strlen(CG_CHECKPOINT_MAGIC);
        bool is_one = size >= length && memcmp(head, CG_CHECKPOINT_MAGIC, length) == 0;
        return cg_spool_replay(checkpoint->spool, is_one ? UINT64_MAX : 0, error);
    }
    cg_file_facts facts = cg_file_at(checkpoint->path);
    bool is_file = !facts.exists || facts.is_regular;
    FILE *file = is_file ? cg_file_open(checkpoint->path, 'r') : NULL;
    if (!file) {
        cg_fail(error, "%s", is_file ? strerror(errno) : "a checkpoint must be a plain file");
    }
    return file;
}

static reader *open_reader(const cg_checkpoint *checkpoint, uint64_t offset, uint32_t checksum,
                           cg_error *error)
{
    reader *r = cg_alloc(1, sizeof *r);
    r->file = open_file(checkpoint, error);
    r->error = error;
    r->offset = offset;
    r->checksum = checksum;
    r->ok = r->file && (cg_file_seek(r->file, offset) || cg_fail(error, "%s", strerror(errno)));
    return r;
}

static bool close_reader(reader *r, const char *path)
{
    bool ok = r->ok || cg_fail_within(r->error, "cannot use '%.400s'", path);
    if (r->file) {
        fclose(r->file);
    }
    free(r);
    return ok;
}

/* Takes `spool`, which may be NULL. */
static cg_checkpoint *read_whole(const char *path, cg_spool *spool, cg_error *error)
{
    cg_checkpoint *checkpoint = cg_alloc(1, sizeof *checkpoint);
    checkpoint->path = cg_copy_text(path);
    checkpoint->spool = spool;
    reader *r = open_reader(checkpoint, 0, 0, error);
    checkpoint->header.is_solid = take_signature(r) == CG_SOLID_CHECKPOINT_FORMAT;
    take_header(r, &checkpoint->header);
    take_tiles(r, checkpoint);
    take_fields(r, summary_fields, &checkpoint->summary);
    take_checksum(r);
    if (!has_possible_summary(checkpoint)) {
        refuse(r, "its summary is impossible");
    }
    if (!close_reader(r, path)) {
        cg_checkpoint_destroy(checkpoint);
        return NULL;
    }
    return checkpoint;
}

cg_checkpoint *cg_checkpoint_open(const char *path, cg_error *error)
{
    return read_whole(path, NULL, error);
}

cg_checkpoint *cg_checkpoint_open_input(const char *path, cg_error *error)
{
    if (!cg_is_pipe(path)) {
        return cg_checkpoint_open(path, error);
    }
    cg_spool *spool = cg_spool_open(path, error);
    if (!spool) {
        cg_fail_within(error, "cannot use '%.400s'", path);
        return NULL;
    }
    return read_whole(path, spool, error);
}

void cg_checkpoint_destroy(cg_checkpoint *checkpoint)
{
    if (checkpoint) {
        cg_spool_release(checkpoint->spool);
        free(checkpoint->path);
        free(checkpoint->header.scene);
        free(checkpoint->tiles);
        free(checkpoint);
    }
}

/* For a second reading of a tile's pixels, which were sound at the first. */
static bool close_tile(reader *r, const cg_checkpoint *checkpoint, const cg_checkpoint_tile *tile)
{
    if (r->file && !ferror(r->file) && (!r->ok || checksum_of(r) != tile->checksum_after)) {
        r->ok = cg_fail(r->error, "it has changed meanwhile; is another render writing it?");
    }
    return close_reader(r, checkpoint->path);
}

bool cg_checkpoint_add_tile(const cg_checkpoint *checkpoint, size_t tile, cg_histogram *histogram,
                            cg_error *error)
{
    const cg_checkpoint_tile *at = &checkpoint->tiles[tile];
    if (at->tally.points == 0) {
        return true;
    }
    reader *r = open_reader(checkpoint, at->start, at->checksum_before, error);
    take_pixels(r, &checkpoint->header, at->tally.points, histogram);
    return close_tile(r, checkpoint, at);
}

struct cg_checkpoint_writer {
    cg_output *output;
    size_t sums, size;
    uint32_t checksum; /* of all before the buffer */
    uint8_t buffer[BUFFER_BYTES];
};

static void flush(cg_checkpoint_writer *writer)
{
    cg_error kept_for_the_commit;
    writer->checksum = (uint32_t)crc32(writer->checksum, writer->buffer, (uInt)writer->size);
    cg_output_write(writer->output, writer->buffer, writer->size, &kept_for_the_commit);
    writer->size = 0;
}

static inline void put_byte(cg_checkpoint_writer *writer, uint8_t byte)
{
    writer->buffer[writer->size++] = byte;
    if (writer->size == BUFFER_BYTES) {
        flush(writer);
    }
}

static inline void put_number(cg_checkpoint_writer *writer, uint64_t number)
{
    for (; number >= 0x80; number >>= 7) {
        put_byte(writer, (uint8_t)(number | 0x80));
    }
    put_byte(writer, (uint8_t)number);
}

static void put_text(cg_checkpoint_writer *writer, const char *text)
{
    for (; *text; text++) {
        put_byte(writer, (uint8_t)*text);
    }
}

static void put_fields(cg_checkpoint_writer *writer, const field *fields, const void *record)
{
    for (const field *at = fields; at->name; at++) {
        uint64_t number = 0;
        memcpy(&number, (const char *)record + at->offset, sizeof number);
        put_number(writer, number);
    }
}

cg_checkpoint_writer *cg_checkpoint_begin(const char *path, const cg_checkpoint_header *header,
                                          cg_error *error)
{
    cg_output *output = cg_output_open(path, error);
    if (!output) {
        return NULL;
    }
    cg_checkpoint_writer *writer = cg_alloc(1, sizeof *writer);
    writer->output = output;
    writer->sums = header->sums;
    put_text(writer, magic);
    put_number(writer, header->is_solid ? CG_SOLID_CHECKPOINT_FORMAT : CG_CHECKPOINT_FORMAT);
    put_fields(writer, header_fields, header);
    put_number(writer, strlen(header->scene));
    put_text(writer, header->scene);
    return writer;
}

void cg_checkpoint_put_tally(cg_checkpoint_writer *writer, const cg_tile_tally *tally)
{
    put_fields(writer, tally_fields, tally);
}

void cg_checkpoint_put_pixels(cg_checkpoint_writer *writer, const uint64_t *hits,
                              const uint64_t *color_sums, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        put_number(writer, hits[i]);
        for (size_t k = 0; hits[i] && k < writer->sums; k++) {
            put_number(writer, color_sums[i * writer->sums + k]);
        }
    }
}

bool cg_checkpoint_copy_pixels(cg_checkpoint_writer *writer, const cg_checkpoint *from, size_t tile,
                               cg_error *error)
{
    const cg_checkpoint_tile *at = &from->tiles[tile];
    if (at->tally.points == 0) {
        return true;
    }
    reader *r = open_reader(from, at->start, at->checksum_before, error);
    for (uint64_t left = at->end - at->start; r->ok && left > 0; left--) {
        put_byte(writer, take_byte(r));
    }
    return close_tile(r, from, at);
}

bool cg_checkpoint_commit(cg_checkpoint_writer *writer, const cg_checkpoint_summary *summary,
                          cg_error *error)
{
    put_fields(writer, summary_fields, summary);
    flush(writer);
    uint8_t checksum[CHECKSUM_BYTES];
    for (int i = 0; i < CHECKSUM_BYTES; i++) {
        checksum[i] = (uint8_t)(writer->checksum >> 8 * i);
    }
    return cg_output_write(writer->output, checksum, sizeof checksum, error) &&
           cg_output_commit(writer->output, error);
}

void cg_checkpoint_writer_destroy(cg_checkpoint_writer *writer)
{
    if (writer) {
        cg_output_destroy(writer->output);
        free(writer);
    }
}

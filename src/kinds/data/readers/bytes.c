#include "kinds/data/readers/bytes.h"

#include "base/memory.h"

#include <errno.h>
#include <string.h>
#include <zlib.h>

enum {
    GZIP_ONLY = 16 + MAX_WBITS,
    BGZIP_MARK_AT = 12,
    TAR_BLOCK = 512,
    TAR_SUM_AT = 148,
    TAR_SUM_SIZE = 8
};

struct cg_bytes {
    FILE *file;
    z_stream stream; /* its input is what is left of `raw`, packed or not */
    bool packed, in_member, has_begun;
    bool bgzip, last_member_empty;
    uint8_t raw[CG_DATA_HEAD_SIZE], unpacked[CG_DATA_HEAD_SIZE];
};

#define PACKED_WITH(packer, unpacker)                                                              \
    "it is packed with " packer "; unpack it, or pipe it in: " unpacker " FILE | chaosgame -"

static const char tar_cause[] =
    "it is a tar archive; unpack it, or pipe one file in: tar -xOf FILE NAME | chaosgame -";
static const char gzip_magic[] = "\x1F\x8B";

/* A '?' in a magic stands for any byte. */
static const struct {
    const char *magic, *cause;
} foreign_files[] = {
    {"BZh?1AY&SY", PACKED_WITH("bzip2", "bzcat")},
    {"\3757zXZ", PACKED_WITH("xz", "xzcat")},
    {"\x28\xB5\x2F\xFD", PACKED_WITH("zstd", "zstdcat")},
    {"PK\3\4", "it is a zip archive or a spreadsheet; unpack it, or save it as CSV"},
    {"\xD0\xCF\x11\xE0", "it is an Office document; save it as CSV"},
};

static bool has_magic(const uint8_t *head, size_t size, const char *magic)
{
    size_t i = 0;
    while (magic[i] && i < size && (magic[i] == '?' || head[i] == (uint8_t)magic[i])) {
        i++;
    }
    return !magic[i];
}

/* The oldest kind has no magic, but every kind's first block holds its own sum, in octal. */
static bool is_tar(const uint8_t *head, size_t size)
{
    if (size < TAR_BLOCK || !memchr(head, 0, TAR_BLOCK)) {
        return false;
    }
    long sum = 0;
    for (size_t i = 0; i < TAR_BLOCK; i++) {
        sum += i >= TAR_SUM_AT && i < TAR_SUM_AT + TAR_SUM_SIZE ? ' ' : head[i];
    }
    char stated[TAR_SUM_SIZE + 1] = {0};
    memcpy(stated, head + TAR_SUM_AT, TAR_SUM_SIZE);
    return strtol(stated, NULL, 8) == sum;
}

static const char *foreign_cause(const uint8_t *head, size_t size)
{
    for (size_t i = 0; i < CG_COUNT(foreign_files); i++) {
        if (has_magic(head, size, foreign_files[i].magic)) {
            return foreign_files[i].cause;
        }
    }
    return is_tar(head, size) ? tar_cause : NULL;
}

static bool starts_with(const cg_bytes *bytes, size_t offset, const char *magic)
{
    size_t length = strlen(magic);
    return bytes->stream.avail_in >= offset + length &&
           memcmp(bytes->raw + offset, magic, length) == 0;
}

static bool refill(cg_bytes *bytes, size_t kept, cg_error *error)
{
    size_t size = bytes->file && !feof(bytes->file)
                      ? fread(bytes->raw + kept, 1, sizeof bytes->raw - kept, bytes->file)
                      : 0;
    bytes->stream.next_in = bytes->raw;
    bytes->stream.avail_in = (uInt)(kept + size);
    return !bytes->file || !ferror(bytes->file) || cg_fail(error, "%s", strerror(errno));
}

static bool recognize(cg_bytes *bytes, cg_error *error)
{
    const char *cause = foreign_cause(bytes->raw, bytes->stream.avail_in);
    if (cause) {
        return cg_fail(error, "%s", cause);
    }
    bytes->packed = starts_with(bytes, 0, gzip_magic);
    bytes->bgzip = starts_with(bytes, 3, "\4") && starts_with(bytes, BGZIP_MARK_AT, "BC\2");
    return !bytes->packed || inflateInit2(&bytes->stream, GZIP_ONLY) == Z_OK ||
           cg_fail(error, "out of memory");
}

cg_bytes *cg_bytes_open(FILE *file, const void *head, size_t size, cg_error *error)
{
    cg_bytes *bytes = cg_alloc(1, sizeof *bytes);
    bytes->file = file;
    size = size < sizeof bytes->raw ? size : sizeof bytes->raw;
    if (size) {
        memcpy(bytes->raw, head, size);
    }
    if (!refill(bytes, size, error) || !recognize(bytes, error)) {
        cg_bytes_close(bytes);
        return NULL;
    }
    return bytes;
}

void cg_bytes_close(cg_bytes *bytes)
{
    if (bytes && bytes->packed) {
        inflateEnd(&bytes->stream);
    }
    free(bytes);
}

static bool unpack_some(cg_bytes *bytes, cg_error *error)
{
    z_stream *stream = &bytes->stream;
    if (!bytes->in_member && *stream->next_in == 0) { /* tapes pad with zeros */
        stream->next_in++;
        stream->avail_in--;
        return true;
    }
    int status = inflate(stream, Z_NO_FLUSH);
    bytes->in_member = status != Z_STREAM_END;
    if (status == Z_STREAM_END) {
        bytes->last_member_empty = stream->total_out == 0;
        status = inflateReset(stream);
    }
    return status == Z_OK || cg_fail(error, "its gzip data is corrupt (%s)",
                                     stream->msg ? stream->msg : zError(status));
}

/* bgzip ends with an empty member, so that a cut between members shows. */
static bool check_end(const cg_bytes *bytes, cg_error *error)
{
    bool whole = !bytes->in_member && (!bytes->bgzip || bytes->last_member_empty);
    return whole || !bytes->file || cg_fail(error, "its gzip data is cut short");
}

static bool take_chunk(cg_bytes *bytes, cg_chunk *chunk, cg_error *error)
{
    z_stream *stream = &bytes->stream;
    stream->next_out = bytes->unpacked;
    stream->avail_out = sizeof bytes->unpacked;
    *chunk = (cg_chunk){bytes->unpacked, 0};
    while (stream->avail_out) {
        if (!stream->avail_in && !refill(bytes, 0, error)) {
            return false;
        }
        if (!bytes->packed) {
            *chunk = (cg_chunk){bytes->raw, stream->avail_in};
            stream->avail_in = 0;
            return true;
        }
        if (!stream->avail_in) {
            return check_end(bytes, error);
        }
        if (!unpack_some(bytes, error)) {
            return false;
        }
        chunk->size = sizeof bytes->unpacked - stream->avail_out;
    }
    return true;
}

bool cg_bytes_next(cg_bytes *bytes, cg_chunk *chunk, cg_error *error)
{
    bool is_first = !bytes->has_begun;
    bytes->has_begun = true;
    return take_chunk(bytes, chunk, error) &&
           (!is_first || !is_tar(chunk->bytes, chunk->size) || cg_fail(error, "%s", tar_cause));
}

const char *cg_bytes_packing(const void *head, size_t size)
{
    if (!has_magic(head, size, gzip_magic)) {
        return foreign_cause(head, size);
    }
    cg_error unused;
    cg_chunk chunk = {0};
    cg_bytes *bytes = cg_bytes_open(NULL, head, size, &unused);
    bool holds_tar = bytes && take_chunk(bytes, &chunk, &unused) && is_tar(chunk.bytes, chunk.size);
    cg_bytes_close(bytes);
    return holds_tar ? tar_cause : PACKED_WITH("gzip", "zcat");
}

#include "base/json.h"

#include "base/utf8.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static void write_quoted(FILE *stream, const char *text)
{
    fputc('"', stream);
    while (*text) {
        const char *start = text;
        uint32_t code = cg_utf8_next(&text);
        if (code >= CG_STRAY_BYTE) {
            fputs("\\ufffd", stream);
        } else if (code == '"' || code == '\\') {
            fprintf(stream, "\\%c", *start);
        } else if (code < 0x20 || code == 0x7F) {
            fprintf(stream, "\\u%04x", (unsigned)code);
        } else {
            fwrite(start, 1, text - start, stream);
        }
    }
    fputc('"', stream);
}

static void begin_value(cg_json *json, const char *key)
{
    if (json->needs_comma) {
        fputs(", ", json->stream);
    }
    if (key) {
        write_quoted(json->stream, key);
        fputs(": ", json->stream);
    }
    json->needs_comma = true;
}

static void open_bracket(cg_json *json, const char *key, char bracket)
{
    begin_value(json, key);
    fputc(bracket, json->stream);
    json->depth++;
    json->needs_comma = false;
}

static void close_bracket(cg_json *json, char bracket)
{
    json->depth--;
    fprintf(json->stream, "%c%s", bracket, json->depth ? "" : "\n");
    json->needs_comma = true;
}

void cg_json_begin_object(cg_json *json, const char *key)
{
    open_bracket(json, key, '{');
}

void cg_json_end_object(cg_json *json)
{
    close_bracket(json, '}');
}

void cg_json_begin_array(cg_json *json, const char *key)
{
    open_bracket(json, key, '[');
}

void cg_json_end_array(cg_json *json)
{
    close_bracket(json, ']');
}

void cg_json_string(cg_json *json, const char *key, const char *text)
{
    begin_value(json, key);
    if (text) {
        write_quoted(json->stream, text);
    } else {
        fputs("null", json->stream);
    }
}

void cg_json_number(cg_json *json, const char *key, double value)
{
    char text[32] = "null";
    for (int digits = DBL_DIG; isfinite(value) && digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (strtod(text, NULL) == value) {
            break;
        }
    }
    begin_value(json, key);
    fputs(text, json->stream);
}

void cg_json_count(cg_json *json, const char *key, uint64_t value)
{
    begin_value(json, key);
    fprintf(json->stream, "%" PRIu64, value);
}

void cg_json_bool(cg_json *json, const char *key, bool value)
{
    begin_value(json, key);
    fputs(value ? "true" : "false", json->stream);
}

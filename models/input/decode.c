#include "models/input/decode.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>
#include <unistr.h>

#include "sim/vector.h"

/* One Windows-1252 byte, the euro sign, takes three in UTF-8. Nothing grows more. */
#define MAX_GROWTH 3
#define DOS_END_OF_FILE '\x1A'

typedef struct {
    const char *bytes;
    size_t size;
    const char *meaning;
} signature;

static const signature byte_order_marks[] = {
    {"\xEF\xBB\xBF", 3, "UTF-8"}, {"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"\0\0\xFE\xFF", 4, "UTF-32BE"},
    {"\xFF\xFE", 2, "UTF-16LE"},  {"\xFE\xFF", 2, "UTF-16BE"},
};

static const signature binary_formats[] = {
    {"PK\3\4", 4,
     "an xlsx workbook or a zip archive, not text. Save the sheet as CSV, or unzip it"},
    {"\xD0\xCF\x11\xE0", 4,
     "an old .xls or an encrypted workbook, not text. Save the sheet as CSV"},
    {"\x1F\x8B", 2, "compressed with gzip, not text. Unpack it first"},
    {"\x89HDF", 4, "an HDF5 file, such as tlsim's results, not text. Check the file's name"},
    {"%PDF-", 5, "a PDF document, not text. Export the data as CSV"},
};

static const signature *find_signature(const tl_file *file, const signature *known, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (file->size >= known[i].size && memcmp(file->bytes, known[i].bytes, known[i].size) == 0)
            return &known[i];
    return NULL;
}

/* Latin letters in UTF-16 have a zero in every other byte. */
static const char *unmarked_encoding(const tl_file *file)
{
    size_t sample = file->size < 512 ? file->size : 512;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < sample; i++)
        zeros[i % 2] += file->bytes[i] == '\0';
    if (zeros[1] > sample / 4 && zeros[0] <= sample / 32)
        return "UTF-16LE";
    if (zeros[0] > sample / 4 && zeros[1] <= sample / 32)
        return "UTF-16BE";
    return "UTF-8";
}

static bool convert(iconv_t converter, const char *bytes, size_t size, char **end)
{
    char *input = (char *)bytes; /* iconv does not write to it */
    size_t room = size * MAX_GROWTH;
    return iconv(converter, &input, &size, end, &room) != (size_t)-1;
}

/* Line by line, because a file pasted together from two exports has some lines in each. */
static bool convert_utf8_or_legacy(iconv_t legacy, const char *bytes, size_t size, char **end)
{
    for (size_t start = 0, stop = 0; start < size; start = stop) {
        while (stop < size && bytes[stop] != '\n' && bytes[stop] != '\r')
            stop++;
        stop += stop < size;
        if (u8_check((const uint8_t *)bytes + start, stop - start) == NULL) {
            memcpy(*end, bytes + start, stop - start);
            *end += stop - start;
        } else if (!convert(legacy, bytes + start, stop - start, end)) {
            return false;
        }
    }
    return true;
}

/* "\r\r\n" is one ending: Windows makes it of a "\r\n" written in text mode. */
static size_t unify_line_endings(char *text, size_t size)
{
    size_t kept = 0;
    for (size_t i = 0; i < size; i++) {
        if (text[i] != '\r') {
            text[kept++] = text[i];
            continue;
        }
        if (i + 1 < size && text[i + 1] == '\n')
            i += 1;
        else if (i + 2 < size && text[i + 1] == '\r' && text[i + 2] == '\n')
            i += 2;
        text[kept++] = '\n';
    }
    return kept;
}

static bool decode_into(char *text, const tl_file *file, tl_where asked_at, tl_error *error)
{
    const signature *mark = find_signature(file, byte_order_marks, TL_COUNT(byte_order_marks));
    const char *encoding = mark ? mark->meaning : unmarked_encoding(file);
    bool narrow = strcmp(encoding, "UTF-8") == 0;
    iconv_t converter = iconv_open("UTF-8", narrow ? "WINDOWS-1252" : encoding);
    if ((intptr_t)converter == -1)
        return tl_fail(error, "cannot read \"%s\": the system's iconv does not start", file->path);

    size_t skipped = mark ? mark->size : 0;
    char *end = text;
    bool converted = (narrow ? convert_utf8_or_legacy : convert)(converter, file->bytes + skipped,
                                                                 file->size - skipped, &end);
    iconv_close(converter);

    size_t size = unify_line_endings(text, (size_t)(end - text));
    if (memchr(text, '\0', size))
        return tl_reject(error, asked_at,
                         "\"%s\" holds binary data, not text. Save it as text in UTF-8.",
                         file->path);
    if (!converted)
        return tl_reject(error, ((tl_where){file->path, tl_line_at(text, size)}),
                         "this line is not text in %s. Save the file in UTF-8.",
                         narrow ? "UTF-8 or Windows-1252" : encoding);
    if (size > 0 && text[size - 1] == DOS_END_OF_FILE)
        size--;
    text[size] = '\0';
    return true;
}

char *tl_decode(const tl_file *file, tl_where asked_at, tl_error *error)
{
    const signature *format = find_signature(file, binary_formats, TL_COUNT(binary_formats));
    if (format) {
        tl_reject(error, asked_at, "\"%s\" is %s.", file->path, format->meaning);
        return NULL;
    }
    char *text = malloc(file->size * MAX_GROWTH + 1);
    if (!text) {
        tl_out_of_memory(error);
        return NULL;
    }
    if (decode_into(text, file, asked_at, error))
        return text;
    free(text);
    return NULL;
}

int tl_line_at(const char *text, size_t offset)
{
    int line = 1;
    for (size_t i = 0; i < offset; i++)
        line += text[i] == '\n';
    return line;
}

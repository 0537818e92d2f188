#include "models/input/decode.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>
#include <unistr.h>

#include "sim/vector.h"

/* One Windows-1252 byte, the euro sign, takes three in UTF-8. Nothing grows more. */
#define MAX_GROWTH 3
#define MAX_DOCUMENT_BYTES ((size_t)200 * 1000 * 1000)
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
     "an old .xls workbook, or an encrypted one. Save the sheet as xlsx or CSV, without a "
     "password"},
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

/* The bytes in the UTF-8 character at the start, or 0 if there is none. */
static size_t utf8_length(const char *bytes, size_t size)
{
    ucs4_t character;
    int length = u8_mbtoucr(&character, (const uint8_t *)bytes, size);
    return length > 0 ? (size_t)length : 0;
}

/* Is this UTF-8 with stray bytes, as when two exports are pasted together? Windows-1252 can look
 * like UTF-8 by chance ("É’"), but hardly like its Latin letters, which start with "Ã". */
static bool is_partly_utf8(const char *bytes, size_t size)
{
    size_t wide = 0;
    size_t stray = 0;
    for (size_t i = 0; i < size;) {
        size_t length = utf8_length(bytes + i, size - i);
        if (length > 1 && bytes[i] == '\xC3')
            return true;
        wide += length > 1;
        stray += length == 0;
        i += length > 0 ? length : 1;
    }
    return wide > stray;
}

/* No Western word has four accented letters in a row. Cyrillic, Greek and Chinese code pages do,
 * and would pass for Windows-1252 as gibberish. */
static bool starts_other_script(const char *bytes, size_t size)
{
    size_t run = 0;
    while (run < size && run < 4 && (unsigned char)bytes[run] >= 0x80U && bytes[run] != '\xA0')
        run++;
    return run == 4 && bytes[1] != bytes[2];
}

static bool convert_utf8_or_legacy(iconv_t legacy, const char *bytes, size_t size, char **end)
{
    const char *stop = bytes + size;
    bool keeps_utf8 = !u8_check((const uint8_t *)bytes, size) || is_partly_utf8(bytes, size);
    while (bytes < stop) {
        size_t left = (size_t)(stop - bytes);
        size_t length = 0;
        if (keeps_utf8) {
            const char *stray = (const char *)u8_check((const uint8_t *)bytes, left);
            length = stray ? (size_t)(stray - bytes) : left;
        }
        while (!keeps_utf8 && length < left && (unsigned char)bytes[length] < 0x80U)
            length++;
        memcpy(*end, bytes, length);
        *end += length;
        bytes += length;
        if (bytes < stop &&
            (starts_other_script(bytes, left - length) || !convert(legacy, bytes++, 1, end)))
            return false;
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

static const char *encoding_of(const tl_file *file, size_t *mark_bytes)
{
    const signature *mark = find_signature(file, byte_order_marks, TL_COUNT(byte_order_marks));
    *mark_bytes = mark ? mark->size : 0;
    return mark ? mark->meaning : unmarked_encoding(file);
}

static bool check_no_zero(const char *text, size_t size, const tl_file *file, tl_where asked_at,
                          tl_error *error)
{
    const char *zero = memchr(text, '\0', size);
    return !zero || tl_reject(error, asked_at,
                              "\"%s\" holds binary data on line %d. Save it as text in UTF-8.",
                              file->path, tl_line_at(text, (size_t)(zero - text)));
}

static bool decode_into(char *text, const tl_file *file, tl_where asked_at, tl_error *error)
{
    size_t skipped;
    const char *encoding = encoding_of(file, &skipped);
    bool narrow = strcmp(encoding, "UTF-8") == 0;
    iconv_t converter = iconv_open("UTF-8", narrow ? "WINDOWS-1252" : encoding);
    if ((intptr_t)converter == -1)
        return tl_fail(error, "cannot read \"%s\": the system's iconv does not start", file->path);

    char *end = text;
    bool converted = (narrow ? convert_utf8_or_legacy : convert)(converter, file->bytes + skipped,
                                                                 file->size - skipped, &end);
    iconv_close(converter);

    size_t size = unify_line_endings(text, (size_t)(end - text));
    if (!check_no_zero(text, size, file, asked_at, error))
        return false;
    if (!converted)
        return tl_reject(error, ((tl_where){file->path, tl_line_at(text, size)}),
                         "this line is not text in %s. Save the file in UTF-8.",
                         narrow ? "UTF-8 or Windows-1252" : encoding);
    if (size > 0 && text[size - 1] == DOS_END_OF_FILE)
        size--;
    text[size] = '\0';
    return true;
}

/* An encrypted workbook has the wrapper of an old one, and a stream of this name in UTF-16. */
static bool is_encrypted_workbook(const tl_file *file)
{
    static const char name[] = "E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0a\0c\0k\0a\0g\0e";
    for (size_t i = 0; file->bytes[0] == '\xD0' && i + sizeof name <= file->size; i += 2)
        if (memcmp(file->bytes + i, name, sizeof name) == 0)
            return true;
    return false;
}

/* The bytes that the text may need. 0 for a file that is not text. */
static size_t room_for(const tl_file *file, tl_where asked_at, tl_error *error)
{
    const signature *format = find_signature(file, binary_formats, TL_COUNT(binary_formats));
    if (format)
        return tl_reject(error, asked_at, "\"%s\" is %s.", file->path,
                         is_encrypted_workbook(file)
                             ? "an encrypted workbook. Save it without a password"
                             : format->meaning);
    bool narrow = strcmp(encoding_of(file, &(size_t){0}), "UTF-8") == 0;
    if (narrow && !check_no_zero(file->bytes, file->size, file, asked_at, error))
        return 0;
    bool is_utf8 = narrow && !u8_check((const uint8_t *)file->bytes, file->size);
    return file->size * (is_utf8 ? 1 : MAX_GROWTH) + 1;
}

char *tl_decode(const tl_file *file, tl_where asked_at, tl_error *error)
{
    if (file->size > MAX_DOCUMENT_BYTES) {
        tl_reject(error, asked_at,
                  "\"%s\" is larger than the limit of 200 MB. Only a table may be, in CSV or xlsx.",
                  file->path);
        return NULL;
    }
    size_t room = room_for(file, asked_at, error);
    char *text = room > 0 ? calloc(room, 1) : NULL;
    if (text ? decode_into(text, file, asked_at, error) : tl_out_of_memory(error))
        return text;
    free(text);
    return NULL;
}

char *tl_decode_in(const tl_file *file, tl_where asked_at, tl_arena *arena)
{
    size_t room = room_for(file, asked_at, arena->error);
    char *text = room > 0 ? tl_arena_array(arena, char, room) : NULL;
    return text && decode_into(text, file, asked_at, arena->error) ? text : NULL;
}

int tl_line_at(const char *text, size_t offset)
{
    int line = 1;
    for (size_t i = 0; i < offset; i++)
        line += text[i] == '\n';
    return line;
}

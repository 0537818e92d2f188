#include "models/input/quantity.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "models/input/text.h"
#include "sim/clock.h"
#include "sim/vector.h"

#define MAX_DIGITS 100
#define MAX_EXPONENT 100000

/* The number `digits` times ten to the `exponent`. The digits have no leading zeros. */
typedef struct {
    bool negative;
    char digits[MAX_DIGITS];
    int count;
    int exponent;
} decimal;

static const struct {
    const char *names[6];
    double seconds;
} units[] = {
    {{"s", "sec", "secs", "second", "seconds"}, 1},
    {{"min", "mins", "minute", "minutes"}, 60},
    {{"h", "hr", "hrs", "hour", "hours"}, 3600},
    {{"d", "day", "days"}, TL_HOURS_PER_DAY * 3600},
    {{"w", "wk", "wks", "week", "weeks"}, TL_HOURS_PER_WEEK * 3600},
    {{"y", "yr", "yrs", "year", "years"}, TL_HOURS_PER_YEAR * 3600},
};

/* Returns the end of the digits, or NULL if there are too many. */
static const char *scan_digits(const char *text, bool is_fraction, decimal *number)
{
    for (; tl_is_digit(*text); text += text[1] == '_' && tl_is_digit(text[2]) ? 2 : 1) {
        if (number->count == MAX_DIGITS)
            return NULL;
        if (number->count > 0 || *text != '0')
            number->digits[number->count++] = *text;
        number->exponent -= is_fraction;
    }
    return text;
}

static const char *scan_exponent(const char *text, decimal *number)
{
    if (*text != 'e' && *text != 'E')
        return text;
    const char *digit = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!tl_is_digit(*digit))
        return text;
    int exponent = 0;
    for (; tl_is_digit(*digit); digit++)
        if (exponent < MAX_EXPONENT)
            exponent = exponent * 10 + (*digit - '0');
    number->exponent += text[1] == '-' ? -exponent : exponent;
    return digit;
}

/* Returns what follows the number and its spaces, or NULL if the text starts with none. */
static const char *scan_decimal(const char *text, decimal *number)
{
    text = tl_skip_spaces(text);
    number->negative = *text == '-';
    number->count = number->exponent = 0;
    text += *text == '-' || *text == '+';
    if (!tl_is_digit(text[*text == '.']))
        return NULL;
    text = scan_digits(text, false, number);
    if (text && *text == '.')
        text = scan_digits(text + 1, true, number);
    return text ? tl_skip_spaces(scan_exponent(text, number)) : NULL;
}

static double magnitude_of(const decimal *number)
{
    /* Up to 15 digits and their power of ten are exact, so one division rounds correctly
     * (Clinger 1990, How to read floating point numbers accurately). */
    if (number->count <= 15 && number->exponent <= 0 && number->exponent >= -22) {
        double whole = 0;
        double scale = 1;
        for (int i = 0; i < number->count; i++)
            whole = whole * 10 + (number->digits[i] - '0');
        for (int i = number->exponent; i < 0; i++)
            scale *= 10;
        return whole / scale;
    }
    /* Without a decimal mark, strtod reads the same in every locale. */
    char text[MAX_DIGITS + 16];
    snprintf(text, sizeof text, "0%.*se%d", number->count, number->digits, number->exponent);
    return strtod(text, NULL);
}

static double value_of(const decimal *number)
{
    return number->negative && number->count > 0 ? -magnitude_of(number) : magnitude_of(number);
}

static bool store_if_finite(double value, double *result)
{
    if (!isfinite(value))
        return false;
    *result = value;
    return true;
}

bool tl_parse_number(const char *text, double *value)
{
    decimal number;
    const char *rest = scan_decimal(text, &number);
    return rest && *rest == '\0' && store_if_finite(value_of(&number), value);
}

bool tl_parse_count(const char *text, uint64_t *count)
{
    decimal number;
    const char *rest = scan_decimal(text, &number);
    if (!rest || *rest != '\0' || (number.negative && number.count > 0))
        return false;
    int whole_digits = number.count + number.exponent;
    uint64_t whole = 0;
    for (int i = 0; i < number.count || i < whole_digits; i++) {
        uint64_t digit = i < number.count ? (uint64_t)(number.digits[i] - '0') : 0;
        if (i >= whole_digits ? digit != 0 : whole > (UINT64_MAX - digit) / 10)
            return false;
        if (i < whole_digits)
            whole = whole * 10 + digit;
    }
    *count = whole;
    return true;
}

bool tl_parse_duration(const char *text, double *hours)
{
    decimal number;
    const char *unit = scan_decimal(text, &number);
    if (!unit)
        return false;
    size_t length = strlen(unit);
    tl_trim(unit, &length);
    double value = value_of(&number);
    if (length == 0)
        return store_if_finite(value, hours);
    for (size_t i = 0; i < TL_COUNT(units); i++) {
        /* One rounding either way, so that "6 min" is the same as "0.1". */
        double seconds = units[i].seconds;
        double converted = seconds < 3600 ? value / (3600 / seconds) : value * (seconds / 3600);
        for (const char *const *name = units[i].names; *name; name++)
            if (tl_text_is(unit, length, *name))
                return store_if_finite(converted, hours);
    }
    return false;
}

// SPDX-License-Identifier: GPL-2.0-only
/* Names, sizes and sentences, as they are shown to people and typed by them. */

#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <wchar.h>

#include "text.h"

#define LINE_WIDTH	79

/*
 * Returns the number of bytes in the first character of @text and sets @width to its columns.
 * Returns zero if the terminal might do anything with that character other than show it.
 */
static int visible_char(const char *text, int *width)
{
	mbstate_t state = {};
	size_t len;
	wchar_t c;

	len = mbrtowc(&c, text, strnlen(text, MB_CUR_MAX), &state);
	if (!len || len > MB_CUR_MAX)
		return 0;

	*width = wcwidth(c);

	return *width > 0 ? len : 0;
}

/* Returns the number of columns that @text takes on a terminal. */
int text_width(const char *text)
{
	int total = 0, width, len;

	for (; *text; text += len ?: 1) {
		len = visible_char(text, &width);
		total += len ? width : 1;
	}

	return total;
}

/*
 * Quotes a word as a shell would read it: 'like this' or, if it holds a single quote or bytes
 * that cannot be shown, $'like\x09this'. All text from outside is printed through this function
 * or through quote(), so none of it can control the terminal or pass for a part of a message.
 */
const char *quote_always(const char *word)
{
	char *escaped = grow(NULL, strlen(word), sizeof("\\xff")), *end = escaped;
	bool needs_escapes = false;
	int width, len;

	for (const char *p = word; *p; p += len ?: 1) {
		len = visible_char(p, &width);
		needs_escapes |= !len || *p == '\'';
		if (!len)
			end += sprintf(end, "\\x%02x", (u8)*p);
		else
			end += sprintf(end, "%s%.*s", strchr("'\\", *p) ? "\\" : "", len, p);
	}

	return needs_escapes ? format("$'%s'", escaped) : format("'%s'", word);
}

/* Quotes a word only if a shell or a reader could take it for something else. */
const char *quote(const char *word)
{
	for (const char *p = word; *p; p++)
		if (!isascii(*p) || !(isalnum(*p) || strchr("_-+./:@%", *p)))
			return quote_always(word);

	return *word ? word : "''";
}

/* The result is never rounded. */
const char *size_text(u64 bytes)
{
	static const char *const quarters[] = { "", ".25", ".5", ".75" };

	if (bytes >= SZ_1M && IS_ALIGNED(bytes, SZ_256K))
		return format("%ju%s MiB", (uintmax_t)bytes / SZ_1M, quarters[bytes / SZ_256K % 4]);
	if (IS_ALIGNED(bytes, SZ_1K))
		return format("%ju KiB", (uintmax_t)bytes / SZ_1K);

	return format("%ju byte%s", (uintmax_t)bytes, bytes == 1 ? "" : "s");
}

const char *range_text(struct nor25_range range)
{
	char text[NOR25_RANGE_TEXT];

	return format("%s", nor25_range_text(text, range));
}

/*
 * Reads a size as the kernel's command line has it, and moves @text past it. The number is
 * decimal, hexadecimal after 0x or octal after 0, and no digits at all mean zero. One of the
 * letters k, m, g, t, p and e may follow, in either case.
 *
 * Returns false for 2^63 or more. The sum of two sizes therefore never overflows.
 */
bool parse_size(const char **text, u64 *size)
{
	static const char units[] = "kmgtpe";
	unsigned int shift = 0;
	const char *unit;
	char *end;

	*size = 0;
	if (isdigit((u8)**text)) {
		/* Without the test for "0b", newer C libraries would read a binary number. */
		*size = strtoull(*text, &end, strncasecmp(*text, "0b", 2) ? 0 : 8);
		*text = end;
	}

	unit = **text ? strchr(units, tolower((u8)**text)) : NULL;
	if (unit) {
		shift = 10 * (unit - units + 1);
		(*text)++;
	}
	if (*size >> (63 - shift))
		return false;

	*size <<= shift;

	return true;
}

/* Returns whether parse_size() reads @text as an octal number, which is seldom meant. */
bool is_octal(const char *text)
{
	return text[0] == '0' && isdigit((u8)text[1]);
}

/* Breaks @text into lines. The first one starts with @first, and the others with @indent. */
void print_paragraph(FILE *out, const char *first, const char *indent, const char *text)
{
	size_t column = strlen(first);

	fputs(first, out);
	while (*text) {
		size_t spaces = strspn(text, " ");
		size_t len = spaces + strcspn(text + spaces, " ");

		if (spaces == 1 && column + len > LINE_WIDTH) {
			fprintf(out, "\n%s", indent);
			column = strlen(indent);
			text++;
			len--;
		}
		fwrite(text, 1, len, out);
		column += len;
		text += len;
	}
	fputc('\n', out);
}

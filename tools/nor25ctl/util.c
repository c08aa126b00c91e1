// SPDX-License-Identifier: GPL-2.0-only
/* Messages, memory and lists of words. */

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "util.h"

static __printf(1, 0) void vcomplain(const char *fmt, va_list args)
{
	/* Keep the order of the lines if both streams go to one file. */
	fflush(stdout);
	fputs("nor25ctl: ", stderr);
	vfprintf(stderr, fmt, args);
	fputc('\n', stderr);
}

void complain(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vcomplain(fmt, args);
	va_end(args);
}

void __noreturn die(int status, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vcomplain(fmt, args);
	va_end(args);
	exit(status);
}

/* Output that was lost, as on a full disk, must not pass for success. */
void flush_or_die(const char *message)
{
	errno = EIO;
	if (fflush(stdout) || ferror(stdout))
		die(EXIT_REFUSED, "%s: %s", message, strerror(errno));
}

/* Returns @array, which holds @count elements of @size bytes, with room for one more. */
void *grow(void *array, size_t count, size_t size)
{
	void *larger = realloc(array, (count + 1) * size);

	if (!larger)
		die(EXIT_REFUSED, "out of memory");

	return larger;
}

static __printf(1, 0) char *vformat(const char *fmt, va_list args)
{
	char *text;

	if (vasprintf(&text, fmt, args) < 0)
		die(EXIT_REFUSED, "out of memory");

	return text;
}

char *format(const char *fmt, ...)
{
	va_list args;
	char *text;

	va_start(args, fmt);
	text = vformat(fmt, args);
	va_end(args);

	return text;
}

/* If @text starts with @prefix, moves it past that and returns true. */
bool skip_prefix(const char **text, const char *prefix)
{
	size_t len = strlen(prefix);

	if (strncmp(*text, prefix, len))
		return false;

	*text += len;

	return true;
}

void words_add(struct words *words, const char *word)
{
	words->items = grow(words->items, words->count, sizeof(*words->items));
	words->items[words->count++] = word;
}

void words_addf(struct words *words, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	words_add(words, vformat(fmt, args));
	va_end(args);
}

void words_add_once(struct words *words, const char *word)
{
	for (size_t i = 0; i < words->count; i++)
		if (!strcmp(words->items[i], word))
			return;

	words_add(words, word);
}

/* With ", " as @separator and " and " as @last, this returns "a, b and c". */
const char *words_join(const struct words *words, const char *separator, const char *last)
{
	char *text = format("%s", words->count ? words->items[0] : "");

	for (size_t i = 1; i < words->count; i++) {
		char *start = text;

		text = format("%s%s%s", start, i + 1 < words->count ? separator : last,
			      words->items[i]);
		free(start);
	}

	return text;
}

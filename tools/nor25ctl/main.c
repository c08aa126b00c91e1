// SPDX-License-Identifier: GPL-2.0-only
/* nor25ctl: shows and sets the write protection of spi-nor25's chips, and plans their layout. */

#include <getopt.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "text.h"

static const char usage[] =
	"usage: nor25ctl [status [CHIP]] [--json]\n"
	"       nor25ctl protect [--yes] [--dry-run] [CHIP] NAME... | RANGE | all | none\n"
	"       nor25ctl plan --part PART [--lock NAME,...] [OPTION]... LAYOUT\n"
	"\n"
	"status shows what is locked on each chip, and who can change that.\n"
	"      --json             print the same for a script\n"
	"\n"
	"protect stores a lock of exactly these bytes, and unlocks all others.\n"
	"  -y, --yes              do not ask\n"
	"  -n, --dry-run          only say what would happen\n"
	"\n"
	"plan checks a layout, and needs no chip.\n"
	"      --part PART        the chip, such as w25q128jv\n"
	"      --lock NAME,...    print a devicetree node that locks these partitions\n"
	"      --erase-size SIZE  4k, 32k or 64k; the default is the part's smallest\n"
	"      --device DEVICE    the device to take, if LAYOUT has several\n"
	"\n"
	"  -h, --help             print this text\n"
	"  -V, --version          print the version\n"
	"\n"
	"CHIP    an SPI device such as spi0.0, or the MTD of a whole chip\n"
	"NAME    a partition's name, or its device, such as mtd1\n"
	"RANGE   FIRST-LAST as in 0x000000-0x07ffff, or START+SIZE as in 0+512k\n"
	"LAYOUT  an mtdparts string, such as '384k(u-boot)ro,128k(env),-(data)'\n"
	"\n"
	"The exit status is 0 for done, 1 for refused or not possible, and 2 for a wrong\n"
	"call. See nor25ctl(8) for more.\n";

static const struct option options[] = {
	{ "json", no_argument, NULL, 'j' },
	{ "yes", no_argument, NULL, 'y' },
	{ "dry-run", no_argument, NULL, 'n' },
	{ "part", required_argument, NULL, 'p' },
	{ "lock", required_argument, NULL, 'l' },
	{ "erase-size", required_argument, NULL, 'e' },
	{ "device", required_argument, NULL, 'd' },
	{ "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },
	{}
};

/* @options has the letters by which options[] knows those that the command takes. */
struct command {
	const char *name;
	const char *options;
	int (*run)(const struct arguments *args);
};

static const struct command commands[] = {
	{ "status", "j", command_status },
	{ "protect", "yn", command_protect },
	{ "plan", "pled", command_plan },
};

static void __noreturn finish(int status)
{
	flush_or_die("cannot write to standard output");
	exit(status);
}

/* A layout may start with a dash, as "-(data)" and "-ro" do. */
static bool is_operand(const char *word)
{
	if (!skip_prefix(&word, "-"))
		return true;

	return strchr("(@,", *word) || skip_prefix(&word, "ro") || skip_prefix(&word, "lk") ||
	       skip_prefix(&word, "slc");
}

static void set_once(const char **value, const char *option)
{
	if (*value)
		die(EXIT_USAGE, "%s is given twice", option);

	*value = optarg;
}

static void take_option(struct arguments *args, int letter, const char *word)
{
	switch (letter) {
	case 'j':
		args->json = true;
		break;
	case 'y':
		args->yes = true;
		break;
	case 'n':
		args->dry_run = true;
		break;
	case 'p':
		set_once(&args->part, "--part");
		break;
	case 'l':
		words_add(&args->lock, optarg);
		break;
	case 'e':
		set_once(&args->erase_size, "--erase-size");
		break;
	case 'd':
		set_once(&args->device, "--device");
		break;
	case 'h':
		fputs(usage, stdout);
		finish(EXIT_DONE);
	case 'V':
		puts("nor25ctl " NOR25_VERSION);
		finish(EXIT_DONE);
	case ':':
		die(EXIT_USAGE, "the option %s needs a value", quote_always(word));
	default:
		die(EXIT_USAGE, "there is no option %s; try --help", quote_always(word));
	}
}

/* Options may stand anywhere before "--". Returns the letters of those that were given. */
static const char *read_arguments(int argc, char **argv, struct arguments *args)
{
	const char *given = "";
	bool only_operands = false;

	while (optind < argc) {
		const char *word = argv[optind];
		int letter;

		if (only_operands || is_operand(word)) {
			words_add(&args->operands, argv[optind++]);
		} else if (!strcmp(word, "--")) {
			only_operands = true;
			optind++;
		} else {
			letter = getopt_long(argc, argv, "+:ynhV", options, NULL);
			take_option(args, letter, word);
			given = format("%s%c", given, letter);
		}
	}

	return given;
}

/* Takes the command's name off the operands. */
static const struct command *choose_command(struct words *operands)
{
	if (!operands->count)
		return &commands[0];

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (!strcmp(operands->items[0], commands[i].name)) {
			operands->items++;
			operands->count--;
			return &commands[i];
		}
	}

	die(EXIT_USAGE, "there is no command %s, only status, protect and plan; try --help",
	    quote_always(operands->items[0]));
}

int main(int argc, char **argv)
{
	const struct command *command;
	struct arguments args = {};
	const char *given;

	/* The locale decides which characters of a name the terminal can show. */
	setlocale(LC_CTYPE, "");

	given = read_arguments(argc, argv, &args);
	command = choose_command(&args.operands);
	for (const struct option *option = options; option->name; option++)
		if (strchr(given, option->val) && !strchr(command->options, option->val))
			die(EXIT_USAGE, "%s has no option --%s", command->name, option->name);

	finish(command->run(&args));
}

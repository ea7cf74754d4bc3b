quire(1) "Quire"

# NAME

quire - set up and manage the Quire print server, and render print jobs

# SYNOPSIS

*quire* _COMMAND_ [_OPTIONS_]

# DESCRIPTION

*quire* is the command line of the Quire print server, *quired*(8). The commands
that make output run the same confined filters as the server does, and do not
need it to be running.

# COMMANDS AND OPTIONS

Every command takes *-h* or *--help*.

@HELP@

# EXIT STATUS

0 on success. A failure has another status, prints one message that names the
cause, and leaves no output file.

# EXAMPLES

Write a first conf file, and check the result:

	quire setup && quire doctor

See what the booklet queue would print:

	quire render -q booklet report.pdf --output sheets.pdf

Get a queue section for a printer:

	quire probe ipp://printer.local/ipp/print

# FILES

_/etc/quire/quire.toml_
	The installed settings. Under another prefix than _/usr_, it is in that
	prefix's _etc_.

# SEE ALSO

*quire.toml*(5), *quire-filters*(7), *quire-cups*(8), *quired*(8), and the
manual in _/usr/share/doc/quire_

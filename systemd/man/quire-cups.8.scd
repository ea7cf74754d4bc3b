quire-cups(8) "Quire"

# NAME

quire-cups - add Quire's marks, banners and booklets to a CUPS queue

# SYNOPSIS

*quire-cups attach* _CUPS-QUEUE_ [*-c* _FILE_] [*-q* _QUEUE_]

*quire-cups detach* _CUPS-QUEUE_

# DESCRIPTION

*attach* changes the PPD of an existing CUPS queue, so that each job goes
through Quire's filters and then through the queue's own driver. The policy
(such as marks and banners) comes from a queue in *quire.toml*(5), which is read
again for each job. The CUPS queue keeps its device, and *quired*(8) does not
need to be running. A job that cannot be marked is not printed.

*detach* restores the CUPS queue's original filters.

Both commands need the same rights as *lpadmin*(8). *quire-cups* is also the
program that cupsd runs as the queue's filter.

# OPTIONS

*-h, --help*
	Print the options.

@HELP@

# ENVIRONMENT

*CUPS_SERVER*
	The cupsd to talk to. It must be on this machine.

# SEE ALSO

*lpadmin*(8), *filter*(7), *quire*(1), _/usr/share/doc/quire/install.md_

quire-cups(8) "Quire"

# NAME

quire-cups - give a queue of cupsd Quire's marks, banners and booklets

# SYNOPSIS

*quire-cups attach* _CUPS-QUEUE_ [*-c* _FILE_] [*-q* _QUEUE_]

*quire-cups detach* _CUPS-QUEUE_

# DESCRIPTION

*attach* changes the PPD of an existing CUPS queue, so that each job goes
through Quire's filters and then through the queue's own driver. The policy is
that of a queue in *quire.toml*(5), which is read anew for each job. The CUPS
queue keeps its device, and *quired*(8) need not run. A job that cannot be
marked is not printed.

*detach* gives the queue its own filters back.

Both need the rights of *lpadmin*(8). cupsd runs the same program as the
queue's filter.

# OPTIONS

*-h, --help*
	Print the options.

@HELP@

# ENVIRONMENT

*CUPS_SERVER*
	The cupsd to talk to. It must be on this machine.

# SEE ALSO

*lpadmin*(8), *filter*(7), *quire*(1), _/usr/share/doc/quire/install.md_

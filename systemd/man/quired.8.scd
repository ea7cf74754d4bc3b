quired(8) "Quire"

# NAME

quired - print server that adds marks and banners and imposes booklets

# SYNOPSIS

*quired* *-c* _FILE_ [*--check*]

# DESCRIPTION

*quired* takes jobs over IPP, marks every page as the queue's policy demands,
puts the pages on sheets, and sends them to a printer. A
queue is at _ipp://HOST:PORT/ipp/print/NAME_. The daemon stays in the foreground
and needs no privilege. Its systemd unit is *quire.service*.

# OPTIONS

*-h, --help*
	Print the options.

@HELP@

# SIGNALS

*SIGHUP*
	Read the settings again. If the file has an error, the error is reported and
	the old settings stay in force. A job that has already been accepted keeps
	the settings that applied when it was accepted.

*SIGTERM*, *SIGINT*
	Stop. Running jobs are given *stop_time* to finish. Those that have not
	finished by then are queued again.

# SOCKET ACTIVATION

With *quire.socket* enabled, systemd opens the ports. To serve port 631 on a
machine where cupsd does not, run *systemctl edit quire.socket* and write:

```
[Socket]
ListenStream=
ListenStream=631
```

# FILES

_/etc/quire/quire.toml_
	The settings.

_/var/lib/quire_
	The jobs, their documents, and the server's keys. Under systemd, the daemon
	can write nowhere else unless the unit is given *ReadWritePaths=*.

# SEE ALSO

*quire*(1), *quire.toml*(5), *quire-filters*(7), and the manual in
_/usr/share/doc/quire_

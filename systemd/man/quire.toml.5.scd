quire.toml(5) "Quire"

# NAME

quire.toml - settings of the Quire print server

# DESCRIPTION

The file is TOML. Relative paths start at its folder, and an unknown key is an
error. *quired -c* _FILE_ *--check* reports a mistake with its line. This page
has the main keys, and _/usr/share/doc/quire/settings.md_ has all.

## [server]

*listen*
	A list of addresses, such as "127.0.0.1:8631".

*lpd_listen*
	Addresses at which jobs are taken by LPD.

*state_dir*
	The folder for jobs and keys.

*dnssd*
	Whether to announce the queues on the local network.

*language*
	The language of banners and job messages: en, de, es, fr or ja.

*admins*, *pam_service*
	The administrators' names, and the PAM service that checks passwords.

*keep_audit*
	How long a job stays in the audit log, such as "365d".

## [overlay.NAME]

*text*, *qr*
	What the mark says, as text or as a QR code. It may use {user}, {date},
	{time}, {title}, {job}, {queue}, {host}, {page}, {pages}, {printer}, {cost}
	and {trace}.

*position*
	top, bottom, a corner such as top-left, center, diagonal or tile.

*size*, *color*, *opacity*
	In points, as "#RRGGBB", and from 0 to 1.

## [queue.NAME]

*device*
	dir:FOLDER, an ipp://, ipps:// or socket:// address, or the address of an
	installed CUPS backend, such as lpd:// or usb://.

*pool*
	In place of a device, the queues whose printers serve this one. With
	*secure_release*, a job waits until it is released at one of them.

*raw_listen*
	Addresses at which the queue takes a bare stream, as on port 9100.

*defaults*
	Job attributes for a job that does not have them.

*price*
	What a printed side costs, as in { side = 0.02, color_side = 0.1 }.

*printer_ca*
	A PEM file with the authority that signs an ipps:// printer's certificate.

*debug*
	Whether each IPP exchange and the filters' lines are logged.

*format*
	pdf, postscript, pcl-xl, pwg-raster or urf. Without it, an IPP printer is
	asked and any other gets pdf.

*ppd*
	A vendor's PPD, whose filters make the printer's language.

*media*, *resolution*, *color_mode*
	The default sheet, dots per inch, and color or monochrome.

*overlays*
	The names of the marks for every page.

*start_banner*, *end_banner*
	"standard", or the name of a banner.

*imposition*
	none, saddle-stitch, flat-stitch or cut-and-stack.

*binding*, *reverse*
	left, right or top; and whether the last sheet prints first.

*manual_duplex*, *refeed*, *turn_time*
	Whether a one-sided printer prints both sides in two passes, how the pile
	goes back in, and how long the printer is kept for the second pass.

## [queue.NAME.printer]

These keys override what an IPP printer says, and describe any other printer.
They also go in the *[[quirk]]* tables of a _quirks.toml_ beside this file, where
they hold for each printer whose make and model match the table's *model*.

*media*, *margins*, *sides*, *color*, *resolutions*, *trays*, *finishings*
	What the printer can do.

*face_up*
	Whether its default bin stacks sheets face up.

*gray_pages*
	Whether the pages of a monochrome job have to be made grey.

*create_job*
	With false, jobs go by Print-Job.

*avoid_formats*
	Formats to use only if the printer has no other.

## [[queue.NAME.break]]

*at*
	job-start, page-start, page-end, job-end or operator:NAME.

*insert*
	blank, overlay:NAME, banner:NAME or file:PATH.

## [[queue.NAME.rule]]

*user*, *group*, *network*, *title*, *time*, *format*, *color_mode*, *media*
	Conditions, all of which must hold. So must limits such as *min_pages* and
	*max_copies*.

*set*, *route*, *hold*, *deny*, *drop_duplicates*
	Job attributes to set; another queue; true to wait for an administrator;
	the sentence with which the job is refused; and a time such as "30s".

## [quota.NAME]

*users*, *groups*
	Who gets an allowance of their own.

*pages*, *color_pages*, *cost*, *per*
	The allowance, and its period: day, week, month or year.

# EXAMPLE

```
[overlay.footer]
text = "{user}  {date} {time}"

[queue.booklet]
device = "ipp://printer.local/ipp/print"
overlays = ["footer"]
start_banner = "standard"
imposition = "saddle-stitch"
```

# SEE ALSO

*quire*(1), *quired*(8)

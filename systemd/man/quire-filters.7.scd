quire-filters(7) "Quire"

# NAME

quire-filters, quire-compose, quire-ghostscript, quire-guard, quire-merge, quire-optimize, quire-options, quire-pictures - the filters of the Quire print server

# SYNOPSIS

*/usr/libexec/quire/quire-*_NAME_ _job_ _user_ _title_ _copies_ _options_ [_file_...]

# DESCRIPTION

These are the only programs of Quire that open documents. *quired*(8) and
*quire*(1) run them in the order below, without network access and with access
only to the job's files. They follow the *filter*(7) interface, but take their
settings from a job ticket. To use them in cupsd, see *quire-cups*(8).

*quire-options*
	Finds the copies, sides, tray and staple that a driver wrote into PostScript
	or PJL, before the job's ticket is made.

*quire-compose*
	Reads the documents, adds marks and banners, and puts the pages on sheets.
	It writes PDF, PWG raster or Apple raster.

*quire-pictures*
	Decodes TIFF, WebP and HEIC for *quire-compose*.

*quire-optimize*
	Rewrites a PDF's drawing commands so that they print faster.

*quire-ghostscript*
	Interprets PostScript and renders pages for *quire-compose*, and turns PDF
	into PostScript or PCL XL. It links Ghostscript, which is under the GNU
	Affero General Public License. It runs *mutool*(1) for the pages that
	Ghostscript renders incorrectly.

*quire-guard*
	Runs before and after a vendor's driver, and fails the job if data in the
	document would reach the printer as a command to exit the current printer
	language.

*quire-merge*
	Makes pages from a template and a CSV file for *quire merge*. It is not
	part of a queue's filter chain.

# ENVIRONMENT

*QUIRE_TICKET*
	The file with the job ticket.

*TMPDIR*
	A private folder, which is the only place where the filters can write.

# EXIT STATUS

0 on success. Otherwise 1, after a line on standard error that starts with
"ERROR:".

# SEE ALSO

*filter*(7), _/usr/share/doc/quire/confinement.md_

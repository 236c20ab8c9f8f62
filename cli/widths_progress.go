package cli

// showWidthsProgress goes on after the trace has been read, since most of the work comes then.
func showWidthsProgress() (update func(done, planned uint64), stop func()) {
	show, stop := showStatus()
	return func(done, planned uint64) {
		if planned == 0 {
			show("reading: %d accesses", done)
		} else {
			show("trying widths: %d%%", 100*done/planned)
		}
	}, stop
}

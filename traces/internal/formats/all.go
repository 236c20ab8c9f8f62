// Package formats has one file for each trace format: how it is recognised, read and written.
package formats

// All goes from the loosest to the strictest, so detection tries it backwards.
func All() []Format {
	return []Format{
		refsFormat(),
		hexFormat(),
		dinFormat(),
		xdinFormat(),
		lackeyFormat(),
		lisFormat(),
		csvFormat(),
		champsimFormat(),
		oracleFormat(),
		cloudSuiteFormat(),
		pinFormat(),
		spikeFormat(),
		drcachesimFormat(),
		dramsimFormat(),
		ramulatorFormat(),
		gem5Format(),
		msrFormat(),
		spcFormat(),
		readmemhFormat(),
	}
}

// Names returns the names of the text formats, and of the binary ones.
func Names() (text, binary []string) {
	for _, f := range All() {
		if f.IsBinary() {
			binary = append(binary, f.Name)
		} else {
			text = append(text, f.Name)
		}
	}
	return text, binary
}

// Find returns the zero format for an unknown name.
func Find(name string) Format {
	for _, f := range All() {
		if f.Name == name {
			return f
		}
	}
	return Format{}
}

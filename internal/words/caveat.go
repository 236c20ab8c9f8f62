package words

import "strings"

// Caveat is a sentence to show beside a policy's results, if its summary begins
// "our reconstruction": they may then not be those of the published policy. Otherwise it is empty.
func Caveat(name, summary string) string {
	if !strings.HasPrefix(summary, "our reconstruction") {
		return ""
	}
	return name + " is " + summary + "."
}

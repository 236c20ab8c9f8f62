package words

import "fmt"

// SignedPercent spells a rise of 0.5 as +50.00%.
func SignedPercent(ratio float64) string {
	if ratio > 0 {
		return fmt.Sprintf("+%.2f%%", 100*ratio)
	}
	return fmt.Sprintf("%.2f%%", 100*ratio)
}

// ShortPercent spells 0.001 as 0.1%, the way that a user would type it.
func ShortPercent(ratio float64) string { return fmt.Sprintf("%.6g%%", 100*ratio) }

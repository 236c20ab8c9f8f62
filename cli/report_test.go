package cli_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
	"github.com/wayout/wayout/tb"
	"github.com/wayout/wayout/tb/widths"
)

// The tests share one Chromium, which is slow to start.
func TestReportInChromium(t *testing.T) {
	b := startBrowser(t)
	for _, test := range []struct {
		name string
		run  func(*testing.T, *browser)
		long bool
	}{
		{"a faulty page is noticed", testFaultyPage, false},
		{"values equal the log", testPageEqualsLog, false},
		{"names stay text", testPageNames, false},
		{"controls", testPageControls, true},
		{"own policy", testPageOfOwnPolicy, true},
		{"drawings", testPageDrawings, true},
		{"charts", testPageCharts, true},
		{"a million accesses", testPageOfMillion, true},
	} {
		t.Run(test.name, func(t *testing.T) {
			if test.long {
				testenv.NeedLong(t)
			}
			test.run(t, b)
		})
	}
}

func testFaultyPage(t *testing.T, b *browser) {
	file := filepath.Join(t.TempDir(), "faulty.html")
	broken := []byte(`<img src="missing.png"><script>console.error(1); missing()</script>`)
	require.NoError(t, os.WriteFile(file, broken, 0o600))
	evaluate[int](b.open(t, file, ""), "1") // what came before its answer has been noticed
	complaints := strings.Join(b.takeComplaints(), "\n")
	for _, kind := range []string{"request: ", "log: ", "console: ", "exception: "} {
		require.Contains(t, complaints, kind)
	}
}

// logRows returns the log of a run, by access, with the cells as the page spells them.
func logRows(t *testing.T, args ...string) map[string]map[string]string {
	log := wayout(t, slices.Concat([]string{"run", "--log", "-"}, args)...)
	table, err := csv.NewReader(bytes.NewReader(log)).ReadAll()
	require.NoError(t, err)
	rows := map[string]map[string]string{}
	for _, cells := range table[1:] {
		row := map[string]string{}
		for i, cell := range cells {
			if cell != "" {
				row[table[0][i]] = cell
			}
		}
		row["op"] = map[string]string{"r": "read", "w": "write"}[strings.ToLower(row["op"][:1])]
		rows[row["access"]] = row
	}
	return rows
}

func generate(t *testing.T, name, spec string, length int) string {
	file := filepath.Join(t.TempDir(), name)
	wayout(t, "trace", "gen", spec, "-n", strconv.Itoa(length), "-o", file)
	return file
}

func testPageEqualsLog(t *testing.T, b *browser) {
	trace := generate(t, "mix.din", "zipf:blocks=40,alpha=0.6,writes=0.3", 50)
	caches := []string{"--sets 2 --ways 4 --mem-latency 3"}
	if testenv.Long() {
		caches = append(caches, "--sets 2 --ways 5 --write through --no-write-allocate --engine interp",
			"--sets 2 --ways 4 --l2-size 1KiB")
	}
	for _, cache := range caches {
		run, policies := append(strings.Fields(cache), trace), []string{"2dpr", "clock"}
		p := b.report(t, append(run, "-p", policies[0], "-p", policies[1], "--no-charts", "--set", "0")...)
		steps := p.walk("#next-access")[1:]
		for side, name := range policies {
			rows := logRows(t, append(run, "-p", name)...)
			var want, got []map[string]string
			for access := 1; access <= len(rows); access++ {
				if row := rows[strconv.Itoa(access)]; row["set"] == "0" {
					delete(row, "set")
					want = append(want, row)
				}
			}
			for _, views := range steps {
				got = append(got, views[side].Log)
			}
			require.Equal(t, want, got, "%s %s", name, cache)
			require.True(t, slices.ContainsFunc(got, func(row map[string]string) bool { return row["evicted"] != "" }))
		}
	}
}

func testPageControls(t *testing.T, b *browser) {
	refs := "A B C A D B E A"
	p := b.report(t, "--refs", refs, "--ways", "3", "-p", "lru", "-p", "clock", "-p", "fifo", "--no-charts")
	at := func(want string) { // the access, and each controller's state
		t.Helper()
		v := p.views()
		shown := fmt.Sprintf("%s %s %s", v[0].Log["access"], v[0].Controller, v[1].Controller)
		require.Equal(t, want, strings.TrimSpace(shown))
	}
	at("1 LOOKUP LOOKUP")
	p.press(kb.ArrowRight, kb.ArrowRight, kb.ArrowRight, kb.ArrowLeft)
	at("2")
	p.press(".", ".")
	at("3 PICK PICK")
	p.do(chromedp.KeyEvent(kb.ArrowLeft, chromedp.KeyModifiers(chromedp.ModifierShift)))
	at("3 LOOKUP LOOKUP")
	p.press(kb.End, kb.ArrowRight)
	at("8")
	p.press(kb.Home, "e")
	at("5 FETCH PICK") // the hand has gone once round, while lru is fetching

	require.Equal(t, "The two first differ at access 5.", p.text("#difference"))
	p.press(kb.End)
	p.click("#first-difference")
	require.Equal(t, []string{"B", "A"}, p.texts(`[data-log="evicted"]`))
	p.press("n")
	require.Equal(t, []string{"miss", "hit"}, p.texts(`[data-log="result"]`))

	p.click("#scrub") // its middle
	require.Contains(t, []string{"4", "5"}, p.views()[0].Log["access"])
	p.click("#tape td:nth-of-type(7)")
	at("7")
	p.waitFor(`location.hash === "#access=7"`)
	p.click(".why button")
	at("7 PICK PICK")

	p.press(kb.Home, " ")
	require.Equal(t, "Pause", p.text("#play"))
	p.press(" ")
	require.Equal(t, "Play", p.text("#play"))
	p.do(chromedp.SetValue(chromedp.CSS("#pace"), "access 250"))
	p.click("#tape td:nth-of-type(5)")
	p.click("#play")
	p.waitFor(`document.querySelector("#play").textContent === "Play"`)
	at("8")

	p.do(chromedp.Focus(chromedp.CSS(".panel:last-child select")))
	p.press(kb.ArrowDown)
	require.Contains(t, p.views()[1].Registers, "pointer")

	p = b.open(t, p.file, "access=5&cycle=2")
	p.do(chromedp.Reload())
	at("5 PICK PICK")
}

func testPageNames(t *testing.T, b *browser) {
	names := []string{"</script><b>", "x><img>", "&lt", `a\u0041`, "<!--<script>", "größe"}
	trace := filepath.Join(t.TempDir(), "<", "title><b>&amp;{{style}}")
	if runtime.GOOS == "windows" {
		trace = filepath.Join(t.TempDir(), "&amp;{{style}}")
	}
	require.NoError(t, os.MkdirAll(filepath.Dir(trace), 0o700))
	require.NoError(t, os.WriteFile(trace, []byte(strings.Join(names, " ")), 0o600))

	pairs := [][2]string{{"arc", "clock"}}
	if testenv.Long() {
		pairs = append(pairs, [2]string{"2dpr", "plru"}, [2]string{"lru", "lru-matrix"})
	}
	for _, policies := range pairs {
		p := b.report(t, trace, "--format", "refs", "--ways", "4", "-p", policies[0], "-p", policies[1], "--no-charts")
		title := policies[0] + " and " + policies[1] + " on " + trace
		require.Equal(t, []string{title, title}, p.texts("head > title, h1"))
		steps := p.walk("#next-access")[1:]
		for i, name := range names {
			for _, v := range steps[i] {
				require.Equal(t, name, v.Log["address"])
				require.Equal(t, name, v.Blocks[v.Log["way"]])
			}
		}
		require.Equal(t, names[0], steps[4][0].Log["evicted"])
		require.Equal(t, names, p.texts("#tape tr:nth-child(2) td"))
		require.Len(t, p.texts("script, img, h1 *, bdi *, .block b"), 2, "only the page's own two scripts")
	}
}

func testPageCharts(t *testing.T, b *browser) {
	run := []string{"sample:2dpr-3", "--ways", "4", "-p", "lfu"}
	p := b.report(t, run...)
	results := wayoutJSON[[]tb.Result](t, "compare", "sample:2dpr-3", "--ways", "4")
	cells := strings.ReplaceAll(" "+p.text("#area td")+" ", ",", "")
	for _, r := range results {
		if r.Cost == nil {
			require.Contains(t, p.text("#area text"), fmt.Sprintf("opt, the most possible: %.2f%%", 100*r.HitRatio))
		} else {
			row := fmt.Sprintf(" %s %d %.2f%% %d ", r.Policy, r.Hits, 100*r.HitRatio, r.Cost.PolicyTotal)
			require.Contains(t, cells, row)
			require.Contains(t, p.texts("#area text"), r.Policy)
		}
	}
	require.Len(t, p.texts("#area .dot"), len(results)-1)
	require.Contains(t, p.text("#area .caption"), "Left out: drrip")

	counter := wayoutJSON[widths.Report](t, append([]string{"widths"}, run...)...).Counters[0]
	heading := fmt.Sprintf("lfu: fbits changes no victim from %d bit", counter.ExactBits)
	require.Contains(t, p.text("#widths h3"), heading)
	for _, point := range counter.Curve[:counter.ExactBits] {
		require.Contains(t, p.text("#widths td"), fmt.Sprintf("%d %d %d %d %d ",
			point.Bits, point.Hits, point.Misses, point.ChangedVictims, point.Wrap.Hits))
	}
	p.requireFitsPhone()

	run = append(run, "--warmup", "7")
	p = b.report(t, run...)
	warm := wayoutJSON[tb.Result](t, append([]string{"run"}, run...)...)
	require.Contains(t, p.text("#panels"), fmt.Sprintf("%.2f%% hits after the warm-up", 100*warm.HitRatio))
	require.Contains(t, p.text("#area td"), fmt.Sprintf("lfu %d %.2f%% ", warm.Hits, 100*warm.HitRatio))
	require.Contains(t, p.text("#widths td"), fmt.Sprintf(" %d %d 0 ", warm.Hits, warm.Misses))
	require.Contains(t, p.text("#widths .covers"), "the whole trace after the warm-up")
}

func (p *tab) requireFitsPhone() {
	p.t.Helper()
	p.do(chromedp.EmulateViewport(360, 640))
	p.waitFor(`document.querySelector(".wave svg").viewBox.baseVal.width < 360`)
	require.LessOrEqual(p.t, evaluate[int](p, "document.documentElement.scrollWidth"), 360)
}

func testPageOfMillion(t *testing.T, b *browser) {
	trace := generate(t, "million.din", "zipf:blocks=100000,writes=0.3", 1_000_000)
	for _, flags := range []string{
		"-p 2dpr -p clock --chart-accesses 20000",
		"-p lru-matrix -p aging --ways 64 --sets 1 --accesses 500000-900000 --no-charts", // more than fits
	} {
		file := filepath.Join(t.TempDir(), "page.html")
		said := wayoutJSON[struct {
			Set, Replayed int
			First         int `json:"first_access"`
			Last          int `json:"last_access"`
		}](t, append([]string{"report", trace, "-o", file}, strings.Fields(flags)...)...)
		info, err := os.Stat(file)
		require.NoError(t, err)
		require.Less(t, info.Size(), int64(5_000_000))
		require.Greater(t, said.Replayed, 100)

		p := b.open(t, file, "")
		coverage := fmt.Sprintf(`access(es)? %d to %d,? of the trace's 1000000`, said.First, said.Last)
		require.Regexp(t, coverage, p.text("#coverage"))
		require.Equal(t, strconv.Itoa(said.First), p.views()[0].Log["access"])
		p.press(kb.End)
		require.Equal(t, strconv.Itoa(said.Last), p.views()[0].Log["access"])
		if !strings.Contains(flags, "--no-charts") {
			require.Regexp(t, `the first [\d,]+ of the trace's 1,000,000 accesses`, p.text("#widths .covers"))
		}
	}
}

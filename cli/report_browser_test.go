package cli_test

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/wayout/wayout/internal/testenv"
)

// browser is a tab of Chromium, and what its page should not have done.
type browser struct {
	ctx context.Context

	mutex      sync.Mutex
	complaints []string
}

func startBrowser(t *testing.T) *browser {
	testenv.NeedTools(t, "chromium")
	path, err := exec.LookPath("chromium")
	require.NoError(t, err)
	options := slices.Concat(chromedp.DefaultExecAllocatorOptions[:], []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // as root it will not start otherwise
	})
	ctx, stopWaiting := context.WithTimeout(context.WithoutCancel(t.Context()), 8*time.Minute)
	ctx, stopChromium := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() {
		closeTab()
		stopChromium()
		stopWaiting()
	})
	b := &browser{ctx: ctx}
	require.NoError(t, chromedp.Listen(ctx, b.notice))
	return b
}

func (b *browser) notice(event any) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch e := event.(type) {
	case *runtime.EventExceptionThrown:
		b.complaints = append(b.complaints, "exception: "+e.ExceptionDetails.Exception.Description)
	case *runtime.EventConsoleAPICalled:
		b.complaints = append(b.complaints, fmt.Sprint("console: ", e.Type))
	case *log.EventEntryAdded:
		b.complaints = append(b.complaints, "log: "+e.Entry.Text)
	case *network.EventRequestWillBeSent:
		isPage := e.Type == network.ResourceTypeDocument && strings.HasPrefix(e.Request.URL, "file:")
		if !isPage && e.Request.URL != "data:," {
			b.complaints = append(b.complaints, "request: "+e.Request.URL)
		}
	}
}

func (b *browser) takeComplaints() []string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	complaints := b.complaints
	b.complaints = nil
	return complaints
}

// tab is the browser during one test.
type tab struct {
	*browser
	t    *testing.T
	file string
}

// report runs `wayout report` and opens its page.
func (b *browser) report(t *testing.T, args ...string) *tab {
	file := filepath.Join(t.TempDir(), "page.html")
	wayout(t, slices.Concat([]string{"report", "-o", file}, args)...)
	return b.open(t, file, "")
}

// open fails the test at its end if the page has written to the console or asked for anything.
func (b *browser) open(t *testing.T, file, fragment string) *tab {
	p := &tab{b, t, file}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(file), "/"), Fragment: fragment}
	p.do(chromedp.EmulateViewport(1400, 900), chromedp.Navigate(address.String()))
	t.Cleanup(func() { require.Empty(t, b.takeComplaints()) })
	return p
}

func (p *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	require.NoError(p.t, chromedp.Do(p.ctx, actions...))
}

func (p *tab) press(keys ...string) {
	p.t.Helper()
	for _, key := range keys {
		p.do(chromedp.KeyEvent(key))
	}
}

func (p *tab) click(selector string) {
	p.t.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

// waitFor waits until a JavaScript condition holds.
func (p *tab) waitFor(condition string) {
	p.t.Helper()
	_, err := chromedp.Run(p.ctx, chromedp.Poll[bool](condition))
	require.NoError(p.t, err, condition)
}

func evaluate[T any](p *tab, expression string) T {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression))
	require.NoError(p.t, err)
	return value
}

// texts returns the text of every element that matches.
func (p *tab) texts(selector string) []string {
	p.t.Helper()
	return evaluate[[]string](p, fmt.Sprintf("[...document.querySelectorAll(%q)].map((e) => e.textContent)", selector))
}

func (p *tab) text(selector string) string {
	p.t.Helper()
	return strings.Join(p.texts(selector), " ")
}

// view is what one policy's panel shows.
type view struct {
	Log        map[string]string // by the log's column
	Controller string            // its present state; empty once the access is done
	Registers  map[string]string
	Blocks     map[string]string // by way
	Marks      map[string]string // by way
	Groups     map[string]string // the pyramid's level or the list or queue, by a card's title
	PointedAt  string            // the way at the end of the tree's path
	HandAngle  float64
	Wave       map[string]string // each signal that is a bus, under the cursor
}

const viewsScript = `() => [...document.querySelectorAll(".panel")].map((panel) => {
	const drawing = panel.querySelector(".drawing");
	const table = (root, selector, entry) => Object.fromEntries([...root.querySelectorAll(selector)].map(entry));
	const cursor = panel.querySelector(".cursor");
	const x = cursor.x.baseVal.value + cursor.width.baseVal.value / 2;
	const underCursor = (text) => {
		const box = text.previousElementSibling.getBBox();
		return box.x < x && x < box.x + box.width;
	};
	return {
		Log: table(panel, "[data-log]", (e) => [e.dataset.log, e.textContent]),
		Controller: panel.querySelector(".chip.present")?.firstChild.textContent ?? "",
		Registers: table(drawing, "[data-register]", (e) => [e.dataset.register, e.textContent]),
		Blocks: table(drawing, "[data-way]", (e) => [e.dataset.way, e.querySelector(".block").textContent]),
		Marks: table(drawing, '[data-way]:not([data-mark=""])', (e) => [e.dataset.way, e.dataset.mark]),
		Groups: table(drawing, ":is(.tier, .list, .queue) .title", (e) =>
			[e.textContent.split(" ·")[0], Object.values(e.closest(".tier, .list, .queue").dataset)[0]]),
		PointedAt: drawing.querySelector(".pointed-at")?.dataset.way ?? "",
		HandAngle: parseFloat(drawing.querySelector(".hand")?.style.rotate ?? 0),
		Wave: Object.fromEntries([...panel.querySelectorAll("[data-signal] text")].filter(underCursor)
			.map((e) => [e.parentNode.dataset.signal, e.textContent])),
	};
})`

func (p *tab) views() []view {
	p.t.Helper()
	return evaluate[[]view](p, "("+viewsScript+")()")
}

// walk returns the panels as they are, and after each click of a button, until that has nowhere to go.
func (p *tab) walk(button string) [][]view {
	p.t.Helper()
	return evaluate[[][]view](p, fmt.Sprintf(`{
		const views = %s, button = document.querySelector(%q), all = [views()];
		while (button.ariaDisabled === "false") {
			button.click();
			all.push(views());
		}
		all;
	}`, viewsScript, button))
}

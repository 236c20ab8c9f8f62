package cosim

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wayout/wayout/internal/process"
)

// sourceArguments names each of the user's files, and lets it include its neighbours.
func (s *simulator) sourceArguments(files []string) (arguments []string, err error) {
	var includes []string
	for _, file := range files {
		if info, err := os.Stat(file); err != nil {
			return nil, err
		} else if info.IsDir() {
			return nil, fmt.Errorf("found the folder %s, expected Verilog files", file)
		}
		arguments = append(arguments, s.plainName(file))
		includes = append(includes, "-I"+s.plainName(filepath.Dir(file)))
	}
	return append(slices.Compact(includes), arguments...), nil
}

// plainName gives a link to a file or folder whose own path a simulator could misread.
func (s *simulator) plainName(path string) string {
	if process.IsPlain(path) {
		return path
	}
	link := filepath.Join(s.folder, fmt.Sprintf("link%d_", len(s.links)/2))
	if extension := filepath.Ext(path); process.IsPlain(extension) {
		link += extension // it tells SystemVerilog from Verilog
	}
	target := path
	if here, err := os.Getwd(); err == nil && !filepath.IsAbs(path) {
		target = here + string(filepath.Separator) + path // Join would undo a ".." that follows a link
	}
	if os.Symlink(target, link) != nil {
		return target // Windows lets few users make links, but has no quotes in names either
	}
	s.links = append(s.links, link, path)
	return link
}

// inUsersNames puts back the paths that the user gave into what a simulator printed.
func (s *simulator) inUsersNames(text string) string {
	return strings.NewReplacer(s.links...).Replace(text)
}

// Package output writes files so that a failed command leaves earlier ones as they were.
package output

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// Files are written under temporary names, and all take their places at Commit.
// Defer Discard.
type Files struct {
	// Inputs are files that no output may replace.
	Inputs []string
	files  []*File
}

// File is one of Files, open for writing.
type File struct {
	name      string // as the user gave it
	target    string
	temporary string // empty for a device or pipe, which is written directly
	file      *os.File
}

// Create starts a file.
func (f *Files) Create(name string) (*File, error) {
	file := &File{name: name, target: resolve(name)}
	existing, _ := os.Stat(name) // if this fails, creating the file says why
	if err := f.checkFree(file, existing); err != nil {
		return nil, file.explain(err)
	}
	if existing == nil || existing.Mode().IsRegular() {
		file.temporary = beside(file.target)
	}
	if err := f.open(file, 0o666); err != nil {
		return nil, err
	}
	if existing == nil || file.Direct() {
		return file, nil
	}
	return file, file.explain(file.file.Chmod(existing.Mode().Perm()))
}

// Replace writes one file in a folder that the program keeps, and makes that
// folder if need be. Unlike Create, it replaces whatever has the name, even a link,
// and returns only once the file would survive a power cut. Create does not wait for that: dumps are too large.
func Replace(path string, content io.Reader, mode fs.FileMode) error {
	file := &File{name: path, target: path, temporary: beside(path)}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return file.explain(err)
	}
	var files Files
	defer files.Discard()
	if err := files.open(file, mode); err != nil {
		return err
	}
	if _, err := io.Copy(file.file, content); err != nil {
		return file.explain(err)
	}
	if err := file.sync(); err != nil {
		return err
	}
	if err := files.Commit(); err != nil {
		return err
	}
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_, _ = folder.Sync(), folder.Close() // not every system can sync a folder
	}
	return nil
}

// beside returns a temporary name in the same folder, since a rename cannot leave its file system.
func beside(path string) string {
	return filepath.Join(filepath.Dir(path), ".wayout-"+rand.Text()[:10]+".tmp")
}

func (f *Files) open(file *File, mode fs.FileMode) (err error) {
	if file.Direct() {
		file.file, err = os.OpenFile(file.name, os.O_WRONLY, 0)
	} else {
		file.file, err = os.OpenFile(file.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	}
	if err == nil {
		f.files = append(f.files, file)
	}
	return file.explain(err)
}

// resolve follows links, so that the file is replaced and a link to it stays.
func resolve(name string) string {
	if target, err := filepath.EvalSymlinks(name); err == nil {
		name = target
	}
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	return name
}

func (f *Files) checkFree(file *File, existing fs.FileInfo) error {
	if file.name == "" {
		return errors.New("the name is empty")
	}
	if file.name == "-" {
		return errors.New("this cannot go to standard output; give a file name")
	}
	switch {
	case isRedirected(os.Stdin, existing):
		return errors.New("it is also an input")
	case isRedirected(os.Stdout, existing), isRedirected(os.Stderr, existing):
		// Replacing it would lose what is printed, and after >> all that it held.
		return errors.New("the command's own output is redirected to it")
	}
	for _, input := range f.Inputs {
		if info, err := os.Stat(input); err == nil && existing != nil && os.SameFile(info, existing) {
			return errors.New("it is also an input")
		}
	}
	for _, other := range f.files {
		if other.target == file.target && !other.Direct() {
			return errors.New("it is named for two outputs")
		}
	}
	return nil
}

// isRedirected reports whether a standard stream is this regular file.
func isRedirected(stream *os.File, file fs.FileInfo) bool {
	info, err := stream.Stat()
	return err == nil && info.Mode().IsRegular() && file != nil && os.SameFile(info, file)
}

// Add writes a whole file.
func (f *Files) Add(name string, content []byte) error {
	file, err := f.Create(name)
	if err == nil {
		_, err = file.Write(content)
	}
	return err
}

// Commit puts every file in its place, once all are written.
func (f *Files) Commit() error {
	for _, file := range f.files {
		if err := file.file.Close(); err != nil {
			return file.explain(err)
		}
	}
	for _, file := range f.files {
		if file.Direct() {
			continue
		}
		if err := os.Rename(file.temporary, file.target); err != nil {
			return file.explain(err)
		}
	}
	f.files = nil
	return nil
}

func (f *File) sync() error {
	err := f.file.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil // some shared folders cannot sync, and are still worth writing to
	}
	return f.explain(err)
}

// Discard removes what has not been committed.
func (f *Files) Discard() {
	for _, file := range f.files {
		// There is nothing more to do about a failure here.
		_ = file.file.Close()
		if !file.Direct() {
			_ = os.Remove(file.temporary)
		}
	}
	f.files = nil
}

func (f *File) Write(content []byte) (int, error) {
	n, err := f.file.Write(content)
	return n, f.explain(err)
}

// Rename changes where the file will go, within its folder.
func (f *File) Rename(name string) { f.name, f.target = name, resolve(name) }

// Direct reports whether the file is a device or a pipe.
func (f *File) Direct() bool { return f.temporary == "" }

// explain names the user's file, not the temporary one.
func (f *File) explain(err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %q: %w", f.name, err)
}

// Exists reports whether the name is taken, even by a link that leads nowhere.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

package main

import (
	"cmp"
	"maps"
	"os"
	"slices"

	"libstuwx/core"
)

// maxOpenModules bounds the objects that one process keeps for a stream of requests.
const maxOpenModules = 64

// moduleCache keeps the modules that were used last.
type moduleCache struct {
	open  map[string]*cachedModule
	clock uint64
}

type cachedModule struct {
	*module
	// file is as it was before the module was opened.
	file    os.FileInfo
	lastUse uint64
}

// get returns a module that stays open until the next trim.
func (c *moduleCache) get(path string, options func() core.Options) (*cachedModule, error) {
	m := c.open[path]
	if m == nil {
		file, _ := os.Stat(path)
		opened, err := openModule(path, options())
		if err != nil {
			return nil, err
		}
		if m = (&cachedModule{module: opened, file: file}); c.open == nil {
			c.open = map[string]*cachedModule{}
		}
		c.open[path] = m
	}
	c.touch(m)
	return m, nil
}

func (c *moduleCache) touch(m *cachedModule) {
	c.clock++
	m.lastUse = c.clock
}

func (c *moduleCache) isOverfull() bool { return len(c.open) > maxOpenModules }

// trim closes the modules that are too many, and reports whether there were any.
func (c *moduleCache) trim() bool {
	if !c.isOverfull() {
		return false
	}
	paths := slices.SortedFunc(maps.Keys(c.open), func(a, b string) int { return cmp.Compare(c.open[b].lastUse, c.open[a].lastUse) })
	for _, path := range paths[maxOpenModules:] {
		c.drop(path)
	}
	return true
}

// dropRebuilt closes the modules whose files have given way to others, and reports whether there were any.
func (c *moduleCache) dropRebuilt() (dropped bool) {
	for path, m := range c.open {
		if now, err := os.Stat(path); err == nil && (!os.SameFile(m.file, now) || !now.ModTime().Equal(m.file.ModTime())) {
			c.drop(path)
			dropped = true
		}
	}
	return dropped
}

func (c *moduleCache) drop(path string) {
	c.open[path].close()
	delete(c.open, path)
}

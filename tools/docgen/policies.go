package main

import (
	"cmp"

	"github.com/wayout/wayout/internal/table"
	"github.com/wayout/wayout/sets"
	"github.com/wayout/wayout/sets/policy"
)

func init() {
	parts["policies"] = policyTable
	parts["parameters"] = parameterTable
	parts["processors"] = processorTable
}

func policyTable() (string, error) {
	t := table.Table{Header: []string{"policy", "rule", "bits a set: 4 ways", "8 ways", "16 ways"}}
	for _, p := range policy.All() {
		row := []any{p.Name, p.Summary}
		for _, ways := range []int{4, 8, 16} {
			if p.Circuit == nil {
				row = append(row, "")
				continue
			}
			bits, err := bitsPerSet(p.Name, sets.Config{Sets: 64, Ways: ways, Line: 64})
			if err != nil {
				return "", err
			}
			row = append(row, bits)
		}
		t.Add(row...)
	}
	return t.Markdown(), nil
}

func parameterTable() (string, error) {
	t := table.Table{Header: []string{"policy", "parameter", "default", "allowed", "meaning"}}
	for _, p := range policy.All() {
		name := p.Name
		for _, param := range p.Params {
			t.Add(name, param.Name, cmp.Or(param.Default, param.Auto), param.Allowed(), param.Meaning)
			name = ""
		}
	}
	return t.Markdown(), nil
}

func processorTable() (string, error) {
	t := table.Table{Header: []string{"name", "stands for", "measured in", "source"}}
	for _, p := range policy.Processors() {
		t.Add(p.Name, p.Spec, p.Cache, p.Source)
	}
	return t.Markdown(), nil
}

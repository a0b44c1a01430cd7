package logframe

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type b = []byte

var frames = map[string]Frame{
	"./p(report+0x76)[0x5634c0de11f6]":   {Form: Backtrace, Module: b("./p"), Base: FromSymbol, Symbol: b("report"), Offset: 0x76, IP: 0x5634c0de11f6, Returns: true},
	"p(f+0) [0x401000]":                  {Form: Backtrace, Module: b("p"), Base: FromSymbol, Symbol: b("f"), IP: 0x401000, Returns: true},
	"p(f-0x1) [0x401000]":                {Form: Backtrace, Module: b("p"), Base: FromSymbol, Symbol: b("f"), Offset: 1<<64 - 1, IP: 0x401000, Returns: true},
	"/libstdc++.so.6(+0x2724A)[0x7f4A]":  {Form: Backtrace, Module: b("/libstdc++.so.6"), Offset: 0x2724a, IP: 0x7f4a, Returns: true},
	"/a (x)/b c(+0x1)[0x2]":              {Form: Backtrace, Module: b("c"), WiderModule: b("/a (x)/b c"), Offset: 1, IP: 2, Returns: true},
	"./p[0x401136]":                      {Form: Backtrace, Module: b("./p"), Base: Absolute, Offset: 0x401136, IP: 0x401136, Returns: true},
	"./p() [0x401136]":                   {Form: Backtrace, Module: b("./p"), Base: Absolute, Offset: 0x401136, IP: 0x401136, Returns: true},
	"[0x401136]":                         {Form: Backtrace, Base: Absolute, Offset: 0x401136, IP: 0x401136, Returns: true},
	"vdso(__kernel_rt_sigreturn+0)[0x7]": {Form: Backtrace, Module: b("vdso"), Base: Trampoline, Symbol: b("__kernel_rt_sigreturn"), IP: 7, Returns: true},

	"(0) 0x4000000000001230 parse + 0x50 [prog]":           {Form: StackTrace, Module: b("prog"), Base: FromSymbol, Symbol: b("parse"), Offset: 0x50, IP: 0x4000000000001230, Returns: true},
	"( 1)  0x0400 A::operator+(int) + 0x0 at a.C:3 [/a b]": {Form: StackTrace, Module: b("/a b"), Base: FromSymbol, Symbol: b("A::operator+(int)"), IP: 0x400},
	"(12) 0x7f4a ?? + 0x24a [/c[1].so] at /[a].c:1":        {Form: StackTrace, Module: b("/c[1].so"), Base: FromText, Offset: 0x24a, IP: 0x7f4a, Returns: true},
	"(1) 0x7f50 <signal> + 0x0 [??]":                       {Form: StackTrace, Module: b("??"), Base: Trampoline, IP: 0x7f50},

	"    #0 0x55d1  (/a (x)/p+0x115820) (BuildId: 1c0d)":                                   {Form: Sanitizer, Module: b("/a (x)/p"), BuildID: b("1c0d"), Offset: 0x115820},
	"    #1 0x55d1 in f(int) (/g++/p+0x20) (BuildId: 1c":                                   {Form: Sanitizer, Module: b("/g++/p"), Offset: 0x20},
	"    #2 <null> <null> (p+0x20)":                                                        {Form: Sanitizer, Module: b("p"), Offset: 0x20},
	"SUMMARY: AddressSanitizer: SEGV (/p+0x20) in main":                                    {Form: Sanitizer, Module: b("/p"), Offset: 0x20},
	" ? f.isra.0+0x15/0x18":                                                                {Form: Oops, Base: FromSymbol, Symbol: b("f.isra.0"), Offset: 0x15, Size: 0x18, Returns: true},
	"RIP: 0010:f+0x15/0x18 [snd_pcm]":                                                      {Form: Oops, Module: b("snd_pcm"), Base: FromSymbol, Symbol: b("f"), Offset: 0x15, Size: 0x18},
	"pc : f+0x14/0x18 [m 1c0d]":                                                            {Form: Oops, Module: b("m"), BuildID: b("1c0d"), Base: FromSymbol, Symbol: b("f"), Offset: 0x14, Size: 0x18},
	"WARNING: CPU: 0 PID: 1 at a.c:2 f+0x15/0x18":                                          {Form: Oops, Base: FromSymbol, Symbol: b("f"), Offset: 0x15, Size: 0x18},
	" [<ffffffff81000000>] f+0x0/0x18":                                                     {Form: Oops, Base: FromSymbol, Symbol: b("f"), Size: 0x18},
	"p[7]: segfault at 0 ip 55f1cd sp 7f error 6 in a b[11cd,55f000+1000] likely on CPU 0": {Form: Segfault, Module: b("a b"), Base: FromFile, Offset: 0x11cd, Size: 0x1000, IP: 0x55f1cd},
	"traps: p[7] trap divide error ip:55f1cd sp:7f error:0 in libc++.so[55f000+1000]":      {Form: Segfault, Module: b("libc++.so"), Base: FromMapping, Offset: 0x1cd, Size: 0x1000, IP: 0x55f1cd},
}

func withoutEmptySlices(f Frame) Frame {
	for _, part := range []*[]byte{&f.Module, &f.BuildID, &f.Symbol} {
		if len(*part) == 0 {
			*part = nil
		}
	}
	return f
}

func TestEveryFormBehindEveryPrefix(t *testing.T) {
	for line, want := range frames {
		for _, prefix := range []string{
			"", "[   12.345678] ", "2026-03-01T10:00:00+01:00 host p[123]: ", "E0301 (7) [0x7f0012345678] a.cc:9] ", "10:00|", `msg="`, "\x1b[31m", "\x00\x00",
		} {
			var got Frame
			require.True(t, Parse(b(prefix+line), &got), "%q", prefix+line)
			assert.Equal(t, want, withoutEmptySlices(got), "%q", prefix+line)
		}
	}
}

func TestLinesThatOnlyLookLikeFrames(t *testing.T) {
	for _, line := range []string{
		"", "+", "a+0x10", "table[0x10]", "thread[0x7f0012345678] ends", "mov (rax+0x10), rbx", "1 + 0x2 [3]", "#0 0x55 (<unknown module>)", "+0x1/0x2",
		"p(f+0x1)[0x12345678123456789]", "(3) 0x7f ?? + 0x0 [??]", "ip 1 in [1+2]", strings.Repeat(")+0x1)", 10_000),
	} {
		assert.False(t, Parse(b(line), new(Frame)), "%.80q", line)
	}
}

func FuzzParse(f *testing.F) {
	for line := range frames {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, line string) {
		var frame Frame
		if Parse(b(line), &frame) {
			assert.True(t, strings.HasSuffix(string(frame.WiderModule), string(frame.Module)) || frame.WiderModule == nil)
			assert.Contains(t, string(withoutColors(b(line))), string(frame.Symbol))
		}
	})
}

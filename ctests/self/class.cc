// The C++ class, built without optimization, and exceptions beside our <unwind.h>.
#include <unwind.h>
extern "C" {
#include <uwx_self.h>
}

#include "check.h"

static void *interrupted_ip;

static void expect_function(UnwindExpressSelf &self, const char *name)
{
	char *module, *found = nullptr;
	uint64_t offset;
	CHECK_EQ(self.get_sym_info(&module, &found, &offset), UWX_OK);
	CHECK_STR(found, name);
}

extern "C" void handler(int, siginfo_t *, void *ucontext)
{
	UnwindExpressSelf self;
	uint64_t stepped, direct;
	int line = 0, expected = (self.init_context(), __LINE__);
	expect_function(self, "handler");
	CHECK_EQ(self.step_inline(), UWX_OK); // out of the inlined init_context
	CHECK_EQ(self.get_source_info(nullptr, nullptr, &line, nullptr), UWX_OK);
	CHECK_EQ(line, expected);
	CHECK_EQ(self.step(), UWX_OK);
	CHECK_EQ(self.step(), UWX_ABI_FRAME);
	CHECK_EQ(self.do_context_frame(), UWX_OK);
	self.get_reg(UWX_REG_IP, &stepped);
	CHECK_EQ(self.init_context(static_cast<ucontext_t *>(ucontext)), UWX_OK);
	self.get_reg(UWX_REG_IP, &direct);
	CHECK_EQ(stepped, direct);
	interrupted_ip = reinterpret_cast<void *>(direct);
}

// Its rules have a personality routine and a language-specific area.
void with_cleanup()
{
	UnwindExpressSelf self;
	CHECK_EQ(self.init_context(), UWX_OK);
	expect_function(self, "_Z12with_cleanupv");
	CHECK_EQ(self.step(), UWX_OK);
	expect_function(self, "main");
	throw 1;
}

int main()
{
	struct sigaction action = {};
	action.sa_sigaction = handler;
	action.sa_flags = SA_SIGINFO;
	sigaction(SIGUSR1, &action, nullptr);
	raise(SIGUSR1);
	CHECK(interrupted_ip);
	try {
		with_cleanup();
	} catch (int thrown) {
		CHECK_EQ(thrown, 1);
	}
	return check_summary();
}

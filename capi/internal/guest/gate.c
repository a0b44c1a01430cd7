#include "gate.h"

#include "collect.h"
#include "fork.h"
#include "host_startup.h"
#include "host_threads.h"

bool gate_is_busy(void) { return this_host.is_inside || !runtime_is_loaded(); }

enum gate_verdict gate_enter(void)
{
	if (this_host.is_inside)
		return GATE_BUSY;
	this_host.is_inside = true;
	atomic_signal_fence(memory_order_seq_cst);
	enum gate_verdict verdict = this_host.caller ? admit_caller(this_host.caller) : admit_new_thread();
	if (verdict != GATE_OPEN)
		this_host.is_inside = false;
	return verdict;
}

void gate_leave_without_collecting(void)
{
	count_calls(this_host.caller, -1);
	this_host.is_inside = false;
}

void gate_leave(void)
{
	if (this_host.calls_ended++ % CALLS_PER_LOOK == 0 && is_gate_open())
		collect_if_due();
	gate_leave_without_collecting();
}

void gate_suspend(void) { this_host.is_inside = false; }

void gate_resume(void) { this_host.is_inside = true; }

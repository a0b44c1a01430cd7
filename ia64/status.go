package ia64

import "libstuwx/ia64/internal/status"

// Status is the error of a call that did nothing. The values are those of uwx.h.
type Status = status.Code

// The statuses.
const (
	Bottom            = status.Bottom
	ABIFrame          = status.ABIFrame
	ErrReadTable      = status.ReadTable
	ErrReadInfo       = status.ReadInfo
	ErrReadStack      = status.ReadStack
	ErrReadBacking    = status.ReadBacking
	ErrReadRegister   = status.ReadRegister
	ErrNoEntry        = status.NoEntry
	ErrBadDescriptor  = status.BadDescriptor
	ErrUnderflow      = status.Underflow
	ErrUndefinedLabel = status.UndefinedLabel
	ErrBadRegister    = status.BadRegister
	ErrCannotUnwind   = status.CannotUnwind
	ErrNoCallbacks    = status.NoCallbacks
	ErrNoContext      = status.NoContext
)

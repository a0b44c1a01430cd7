module solver
  integer, volatile :: sink
contains
  subroutine solve(n)
    integer :: n
    sink = 1592614401
    call refine
  contains
    subroutine refine
      sink = 1592614402
    end subroutine
  end subroutine
end module

subroutine legacy
  use solver
  sink = 1592614403
end subroutine

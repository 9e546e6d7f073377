C     The routines of test_one_call.f, as a Fortran 77 code has them.

C     Counts a call, and asks to stop at call number LAST.
      SUBROUTINE TALLY(X1, IFLAG)
      INTEGER IFLAG, CALLS, LAST
      DOUBLE PRECISION X1, LATEST
      COMMON /WORK/ LATEST, CALLS, LAST
      CALLS = CALLS + 1
      LATEST = X1
      IF (IFLAG .NE. 1 .OR. CALLS .EQ. LAST) IFLAG = -7
      END

C     A circle and a line, which meet at (3, 4) and (-4, -3).
      SUBROUTINE CIRCLE(N, X, FVEC, IFLAG)
      INTEGER N, IFLAG
      DOUBLE PRECISION X(N), FVEC(N)
      FVEC(1) = X(1)**2 + X(2)**2 - 25
      FVEC(2) = X(2) - X(1) - 1
      CALL TALLY(X(1), IFLAG)
      END

C     The same, from a routine that uses its arguments as scratch space.
      SUBROUTINE MESSY(N, X, FVEC, IFLAG)
      INTEGER N, IFLAG
      DOUBLE PRECISION X(2), FVEC(2)
      CALL CIRCLE(N, X, FVEC, IFLAG)
      X(1) = 0
      N = 0
      IFLAG = 0
      END

C     Sets nothing where the logarithm is undefined, and counts that.
      SUBROUTINE LOGS(N, X, FVEC, IFLAG)
      INTEGER N, IFLAG
      DOUBLE PRECISION X(N), FVEC(N)
      IF (X(1) .GT. 0) FVEC(1) = LOG(X(1))
      IF (X(1) .LE. 0) CALL TALLY(X(1), IFLAG)
      END

      SUBROUTINE SINGLE(N, X, FVEC, IFLAG)
      INTEGER N, IFLAG
      REAL X(N), FVEC(N)
      FVEC(1) = X(1) - 3
      CALL TALLY(0D0, IFLAG)
      END

C     A line's misfit to the points (0, 1), (1, 3), ..., (4, 4).
      SUBROUTINE LINE(M, N, X, FVEC, IFLAG)
      INTEGER M, N, IFLAG, I
      DOUBLE PRECISION X(N), FVEC(M), SEEN(5)
      DATA SEEN /1D0, 3D0, 2D0, 5D0, 4D0/
      DO 10 I = 1, 5
        FVEC(I) = X(1) + X(2)*(I - 1) - SEEN(I)
   10 CONTINUE
      CALL TALLY(X(1), IFLAG)
      END

      SUBROUTINE DIST(N, X, F, IFLAG)
      INTEGER N, IFLAG
      DOUBLE PRECISION X(N), F
      F = (X(1) - 3)**2 + (X(2) - 2)**2
      CALL TALLY(X(1), IFLAG)
      END

      SUBROUTINE BUDGET(M, N, X, C, IFLAG)
      INTEGER M, N, IFLAG
      DOUBLE PRECISION X(N), C(M)
      C(1) = X(1) + X(2)
      C(2) = X(1) - X(2)
      CALL TALLY(X(1), IFLAG)
      END

C     X minus the point (3, 4), which a solve of its own finds.
      SUBROUTINE NESTED(N, X, FVEC, IFLAG)
      INTEGER N, IFLAG, STATUS
      DOUBLE PRECISION X(N), FVEC(N), ROOT(2), LOWER(2), UPPER(2)
      CHARACTER MSG
      EXTERNAL CIRCLE
      DATA LOWER, UPPER /2*0D0, 2*1D20/
      ROOT(1) = 5
      ROOT(2) = 5
      CALL KEEL_ROOT(CIRCLE, 2, ROOT, LOWER, UPPER, FVEC, ' ', STATUS,
     &               MSG)
      IF (STATUS .NE. 0) IFLAG = -1
      FVEC(1) = X(1) - ROOT(1)
      FVEC(2) = X(2) - ROOT(2)
      END

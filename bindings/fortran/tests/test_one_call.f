C     Calls the one-call routines without their interfaces, as a Fortran
C     77 code does. test_fits.f90 works out the regression.
      PROGRAM TEST_ONE_CALL
      USE CHECKS
      USE, INTRINSIC :: IEEE_ARITHMETIC, ONLY: IEEE_IS_NAN
      USE, INTRINSIC :: ISO_FORTRAN_ENV, ONLY: OUTPUT_UNIT
      USE KEEL_CONSTANTS
      IMPLICIT NONE
      EXTERNAL CIRCLE, MESSY, LOGS, SINGLE, LINE, DIST, BUDGET, NESTED
      DOUBLE PRECISION X(2), LOWER(2), UPPER(2), FVEC(6), ERRORS(2)
      DOUBLE PRECISION F, CLOWER(2), CUPPER(2), Y(2), LATEST
      INTEGER STATUS, CALLS, LAST
      CHARACTER(200) MSG
      COMMON /WORK/ LATEST, CALLS, LAST

      CALL ROOTS()
      CALL FITS()
      CALL PROGRAMS()
      CALL STOPS()
      CALL VALUES_LEFT_UNSET()
      CALL OPTIONS_AND_BAD_INPUT()
      CALL PRINTING()
      CALL FINISH_CHECKS()

      CONTAINS

      SUBROUTINE START(AT)
      INTEGER AT
      X = AT
      LOWER = -1D20
      UPPER = 1D20
      CLOWER = -1D20
      CUPPER = [2, 9]
      CALLS = 0
      LAST = 0
      END SUBROUTINE

      SUBROUTINE ROOT(FCN, N, OPTIONS)
      EXTERNAL FCN
      INTEGER N
      CHARACTER(*) OPTIONS
      CALL KEEL_ROOT(FCN, N, X, LOWER, UPPER, FVEC, OPTIONS, STATUS,
     &               MSG)
      END SUBROUTINE

      SUBROUTINE FIT(M, OPTIONS)
      INTEGER M
      CHARACTER(*) OPTIONS
      CALL KEEL_FIT(LINE, M, 2, X, LOWER, UPPER, FVEC, ERRORS, OPTIONS,
     &              STATUS, MSG)
      END SUBROUTINE

      SUBROUTINE MINIMIZE(M)
      INTEGER M
      CALL KEEL_MINIMIZE(DIST, BUDGET, M, 2, X, LOWER, UPPER, F, FVEC,
     &                   CLOWER, CUPPER, Y, ' ', STATUS, MSG)
      END SUBROUTINE

      SUBROUTINE SOLVED_AT(X1, X2, WHAT)
      DOUBLE PRECISION X1, X2
      CHARACTER(*) WHAT
      CALL EXPECT(STATUS .EQ. KEEL_SOLVED .AND. NEAR(X, [X1, X2]),
     &            WHAT//': '//TRIM(MSG))
      END SUBROUTINE

      SUBROUTINE REFUSED(PART)
      CHARACTER(*) PART
      CALL EXPECT_ERROR(STATUS, KEEL_INVALID_PROBLEM, MSG, PART)
      CALL EXPECT(CALLS .EQ. 0 .AND. NEAR(X, [5D0, 5D0]),
     &            'a refusal calls and moves nothing: '//PART)
      END SUBROUTINE

      SUBROUTINE ROOTS()
      CALL START(5)
      CALL ROOT(CIRCLE, 2, ' ')
      CALL SOLVED_AT(3D0, 4D0, 'the root')
      CALL EXPECT(NEAR(FVEC(:2), [0D0, 0D0]), 'its values')
      UPPER = 0
      CALL ROOT(CIRCLE, 2, '')
      CALL SOLVED_AT(-4D0, -3D0, 'the root within bounds')
      LOWER = -1
      CALL ROOT(CIRCLE, 2, ' ')
      CALL EXPECT(STATUS .EQ. KEEL_INFEASIBLE, 'a box without a root')
      CALL START(5)
      CALL ROOT(MESSY, 2, ' ')
      CALL SOLVED_AT(3D0, 4D0, 'a routine that overwrites its input')
      CALL START(0)
      CALL ROOT(NESTED, 2, ' ')
      CALL SOLVED_AT(3D0, 4D0, 'a solve within a solve')
      END SUBROUTINE

      SUBROUTINE FITS()
      CALL START(0)
      CALL FIT(5, ' ')
      CALL SOLVED_AT(1.4D0, 0.8D0, 'the regression')
      CALL EXPECT(NEAR(ERRORS**2, [0.72D0, 0.12D0]), 'its errors')
      CALL EXPECT(NEAR(5*FVEC(:5), 1D0*[2, -4, 5, -6, 3]), 'residuals')
      CALL EXPECT(ABS(LATEST - X(1)) .LE. 0, 'the last call is at X')
      UPPER(2) = 0.5D0
      CALL FIT(5, ' ')
      CALL SOLVED_AT(2D0, 0.5D0, 'the regression with a bound')
      CALL START(0)
      CALL FIT(5, 'max_iterations=0')
      CALL EXPECT(STATUS .EQ. KEEL_ITERATION_LIMIT .AND.
     &            ALL(IEEE_IS_NAN(ERRORS)), 'no errors before the end')
      END SUBROUTINE

C     The point nearest to (3, 2) with x1 + x2 <= 2 is (1.5, 0.5).
      SUBROUTINE PROGRAMS()
      CALL START(0)
      CALL MINIMIZE(2)
      CALL SOLVED_AT(1.5D0, 0.5D0, 'the program')
      CALL EXPECT(NEAR([F, FVEC(:2), Y], [4.5D0, 2D0, 1D0, 3D0, 0D0]),
     &            'its objective, rows and multipliers')
      UPPER(2) = 1
      CALL MINIMIZE(0)
      CALL SOLVED_AT(3D0, 1D0, 'the program without rows')
      END SUBROUTINE

C     Stops each kind at each of its calls, those after the solve too.
      SUBROUTINE STOPS()
      INTEGER KIND, AT, TOTAL
      DO KIND = 1, 3
        CALL STOP_AT(KIND, 0)
        TOTAL = CALLS
        CALL EXPECT(TOTAL .GT. 2, 'there are calls to stop at')
        DO AT = 1, TOTAL
          CALL STOP_AT(KIND, AT)
          CALL EXPECT_ERROR(STATUS, KEEL_INTERRUPTED, MSG, 'iflag = -7')
          CALL EXPECT(CALLS .EQ. AT, 'no call follows a stop')
        END DO
      END DO
      END SUBROUTINE

      SUBROUTINE STOP_AT(KIND, AT)
      INTEGER KIND, AT
      CALL START(5)
      LAST = AT
      IF (KIND .EQ. 1) CALL ROOT(CIRCLE, 2, ' ')
      IF (KIND .EQ. 2) CALL FIT(5, ' ')
      IF (KIND .EQ. 3) CALL MINIMIZE(2)
      END SUBROUTINE

      SUBROUTINE VALUES_LEFT_UNSET()
      CALL START(50)
      CALL ROOT(LOGS, 1, ' ')
      CALL SOLVED_AT(1D0, 50D0, 'the root of a logarithm')
      CALL EXPECT(CALLS .GT. 0, 'it stepped back on the way')
      CALL ROOT(LOGS, 2, ' ')
      CALL EXPECT_ERROR(STATUS, KEEL_UNDEFINED_START, MSG,
     &                  'fcn did not set value 2 of 2')
      CALL FIT(6, ' ')
      CALL EXPECT_ERROR(STATUS, KEEL_UNDEFINED_START, MSG, 'value 6')
      CALL ROOT(SINGLE, 1, ' ')
      CALL EXPECT_ERROR(STATUS, KEEL_UNDEFINED_START, MSG, 'double')
      END SUBROUTINE

      SUBROUTINE OPTIONS_AND_BAD_INPUT()
      CALL START(5)
      CALL ROOT(CIRCLE, 2, ' TOLERANCE = 1D-10,max_iterations=1  ')
      CALL EXPECT_ERROR(STATUS, KEEL_ITERATION_LIMIT, MSG, 'max_iter')
      CALL START(5)
      CALL ROOT(CIRCLE, 2, 'tolerence=1d-6')
      CALL REFUSED('tolerance')
      CALL EXPECT(ALL(IEEE_IS_NAN(FVEC(:2))), 'no values without one')
      CALL ROOT(CIRCLE, 2, 'tolerance 1d-6')
      CALL REFUSED('name=value, but "tolerance"')
      CALL ROOT(CIRCLE, 2, 'max_seconds=1,5')
      CALL REFUSED('name=value, but "5"')
      CALL ROOT(CIRCLE, 2, 'tolerance=')
      CALL REFUSED('name=value')
      CALL ROOT(CIRCLE, 2, '=')
      CALL REFUSED('name=value')
      CALL ROOT(CIRCLE, 2, 'Options_File=absent.opt')
      CALL REFUSED('absent.opt')
      CALL ROOT(CIRCLE, 0, ' ')
      CALL REFUSED('n = 0')
      CALL FIT(0, ' ')
      CALL REFUSED('m = 0 and n = 2')
      CALL MINIMIZE(-1)
      CALL REFUSED('m = -1')
      CLOWER(2) = 10
      CALL MINIMIZE(2)
      CALL REFUSED('clower and cupper')
      LOWER(2) = 1
      UPPER(2) = 0
      CALL FIT(5, ' ')
      CALL REFUSED('lower and upper')
      END SUBROUTINE

      SUBROUTINE PRINTING()
      INTEGER NONE, SUMMARY, WHOLE
      NONE = LINES(' ')
      SUMMARY = LINES('verbosity=1')
      WHOLE = LINES('verbosity=2')
      CALL EXPECT(NONE .EQ. 0 .AND. 0 .LT. SUMMARY .AND.
     &            SUMMARY .LT. WHOLE, 'only verbosity prints')
      END SUBROUTINE

C     How many lines a solve prints.
      INTEGER FUNCTION LINES(OPTIONS)
      CHARACTER(*) OPTIONS
      INTEGER ENDED
      CLOSE (OUTPUT_UNIT)
      OPEN (OUTPUT_UNIT, STATUS='SCRATCH')
      CALL START(5)
      CALL ROOT(CIRCLE, 2, OPTIONS)
      REWIND (OUTPUT_UNIT)
      DO LINES = 0, 999
        READ (OUTPUT_UNIT, '(A)', IOSTAT=ENDED) MSG
        IF (ENDED .NE. 0) EXIT
      END DO
      END FUNCTION
      END PROGRAM

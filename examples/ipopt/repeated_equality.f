C     A program for Ipopt's Fortran 77 interface, with nothing of Keel
C     in it. Link it with libkeel-ipopt.
C
C     Minimize x + 2 y with x >= 1 on the circle x**2 + y**2 = 5, which
C     is stated three times. The solution is (1, -2). There the rows'
C     multipliers add up to 1/2, and the bound's multiplier is 2.
      PROGRAM CIRCLE
      IMPLICIT NONE
      INCLUDE 'IpReturnCodes.inc'
      INTEGER*8 NLP, IPCREATE
      COMMON /HANDLE/ NLP
      INTEGER IPSOLVE, IPADDSTROPTION, IPADDNUMOPTION, IPADDINTOPTION
      INTEGER IPSETPROBLEMSCALING, IPOPENOUTPUTFILE
      INTEGER STATUS, IDAT(1)
      CHARACTER*30 METHOD
      DOUBLE PRECISION XL(2), XU(2), FIVE(3), X(2), G(3), F, Y(3)
      DOUBLE PRECISION ZL(2), ZU(2), XS(2), GS(3), DAT(4), ERROR
      EXTERNAL EVF, EVG, EVGRAD, EVJAC, EVHESS, WATCH
      DATA XL /1D0, -2D19/, XU /2*2D19/, FIVE /3*5D0/, X /2D0, -.5D0/
      DATA XS /1D0, .5D0/, GS /3*.2D0/, METHOD /'user-scaling'/

      NLP = IPCREATE(2, XL, XU, 3, FIVE, FIVE, 6, 2, 1,
     &               EVF, EVG, EVGRAD, EVJAC, EVHESS)
      IF (NLP .EQ. 0) STOP 1
      IF (IPADDNUMOPTION(NLP, 'tol', 1D-9) .NE. 0) STOP 2
      IF (IPADDINTOPTION(NLP, 'max_iter', 100) .NE. 0) STOP 2
      IF (IPADDSTROPTION(NLP, 'nlp_scaling_method', METHOD) .NE. 0)
     &  STOP 2
      IF (IPSETPROBLEMSCALING(NLP, 1D0, XS, GS) .NE. 0) STOP 2
      IF (IPOPENOUTPUTFILE(NLP, 'circle.out', 5) .NE. 0) STOP 2
      CALL IPSETCALLBACK(NLP, WATCH)

C     DAT(1) is the weight of y. WATCH fills in the rest.
      DAT(1) = 2
      IDAT(1) = 0
      STATUS = IPSOLVE(NLP, X, G, F, Y, ZL, ZU, IDAT, DAT)
      CALL IPUNSETCALLBACK(NLP)
      CALL IPFREE(NLP)

      WRITE (*, *) 'status', STATUS, 'x', X, 'iterations', IDAT(1)
      IF (STATUS .NE. IP_SOLVE_SUCCEEDED .OR. IDAT(1) .LT. 1) STOP 3
      ERROR = ABS(X(1) - 1) + ABS(X(2) + 2) + ABS(F + 3) + ABS(G(3) - 5)
     &      + ABS(Y(1) + Y(2) + Y(3) - .5D0) + ABS(ZL(1) - 2)
     &      + ABS(DAT(2) + 3) + ABS(DAT(3) - 2) + ABS(DAT(4))
      IF (.NOT. ERROR .LT. 1D-6) STOP 4
      END

      SUBROUTINE EVF(N, X, NEWX, F, IDAT, DAT, IERR)
      INTEGER N, NEWX, IDAT(*), IERR
      DOUBLE PRECISION X(N), F, DAT(*)
      F = X(1) + DAT(1) * X(2)
      IERR = 0
      END

      SUBROUTINE EVGRAD(N, X, NEWX, GRAD, IDAT, DAT, IERR)
      INTEGER N, NEWX, IDAT(*), IERR
      DOUBLE PRECISION X(N), GRAD(N), DAT(*)
      GRAD(1) = 1
      GRAD(2) = DAT(1)
      IERR = 0
      END

      SUBROUTINE EVG(N, X, NEWX, M, G, IDAT, DAT, IERR)
      INTEGER N, NEWX, M, IDAT(*), IERR, I
      DOUBLE PRECISION X(N), G(M), DAT(*)
      DO 10 I = 1, M
        G(I) = X(1)**2 + X(2)**2
   10 CONTINUE
      IERR = 0
      END

      SUBROUTINE EVJAC(TASK, N, X, NEWX, M, NZ, IROW, JCOL, A,
     &                 IDAT, DAT, IERR)
      INTEGER TASK, N, NEWX, M, NZ, IROW(NZ), JCOL(NZ), IDAT(*), IERR, K
      DOUBLE PRECISION X(N), A(NZ), DAT(*)
      DO 10 K = 1, NZ
        IF (TASK .EQ. 0) THEN
          IROW(K) = (K - 1) / N + 1
          JCOL(K) = MOD(K - 1, N) + 1
        ELSE
          A(K) = 2 * X(MOD(K - 1, N) + 1)
        END IF
   10 CONTINUE
      IERR = 0
      END

      SUBROUTINE EVHESS(TASK, N, X, NEWX, OBJFAC, M, Y, NEWY, NZ,
     &                  IROW, JCOL, H, IDAT, DAT, IERR)
      INTEGER TASK, N, NEWX, M, NEWY, NZ, IROW(NZ), JCOL(NZ)
      INTEGER IDAT(*), IERR, K
      DOUBLE PRECISION X(N), OBJFAC, Y(M), H(NZ), DAT(*)
      DO 10 K = 1, NZ
        IF (TASK .EQ. 0) THEN
          IROW(K) = K
          JCOL(K) = K
        ELSE
          H(K) = 2 * (Y(1) + Y(2) + Y(3))
        END IF
   10 CONTINUE
      IERR = 0
      END

C     Keeps the latest iteration's number, its objective, the bound's
C     multiplier, and how far the point is from a solution.
      SUBROUTINE WATCH(MODE, ITER, F, INFPR, INFDU, MU, DNORM, REG,
     &                 ALPDU, ALPPR, TRIALS, IDAT, DAT, ISTOP)
      INTEGER MODE, ITER, TRIALS, IDAT(*), ISTOP
      DOUBLE PRECISION F, INFPR, INFDU, MU, DNORM, REG, ALPDU, ALPPR
      DOUBLE PRECISION DAT(*), X(2), ZL(2), ZU(2), G(3), Y(3)
      DOUBLE PRECISION BL(2), BU(2), CL(2), CU(2), GRAD(2), V(3), CG(3)
      INTEGER IPGETCURRITERATE, IPGETCURRVIOLATIONS
      INTEGER*8 NLP
      COMMON /HANDLE/ NLP
      ISTOP = IPGETCURRITERATE(NLP, 0, 1, 1, 1, 1, 2, X, ZL, ZU,
     &                         3, G, Y)
     &      + IPGETCURRVIOLATIONS(NLP, 0, 1, 1, 1, 1, 2, BL, BU, CL, CU,
     &                            GRAD, 3, V, CG)
      IDAT(1) = ITER
      DAT(2) = F
      DAT(3) = ZL(1)
      DAT(4) = ABS(GRAD(1)) + ABS(GRAD(2)) + CL(1) + V(1) + BL(1)
      END

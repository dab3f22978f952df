C     A driver in the form of LMBM's: it knows only STARTX and FUNC.
      PROGRAM TNSUNC
      INTEGER N,NEXT,K,IT,I
      PARAMETER (N=100)
      DOUBLE PRECISION X(N),G(N),F
      DO 30 K=1,11
        NEXT=K
        CALL STARTX(N,X,NEXT)
        IF (NEXT.EQ.-1) GO TO 40
        DO 20 IT=1,K+2
          CALL FUNC(N,X,F,G,NEXT)
          DO 10 I=1,N
            X(I)=X(I)-SIGN(0.0625D0,G(I))
   10     CONTINUE
   20   CONTINUE
        WRITE (*,'(1PE26.17E3)') F
   30 CONTINUE
      STOP 3
   40 NEXT=11
      CALL FUNC(N,X,F,G,NEXT)
      IF (NEXT.NE.-1) STOP 4
      END

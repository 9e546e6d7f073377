# ssqp, lm-penalty and lm-residual.

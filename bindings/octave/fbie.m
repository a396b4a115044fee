% FBIE  Solve the Riemann-Hilbert problem Re(A f) = gam + h on closed curves.
%
%   [mu, h] = fbie(et, etp, A, gam, n, iprec, restart, gmrestol, maxit)
%
%   (gam + h + i*mu) ./ A are then the boundary values of an analytic f, which
%   is 0 at infinity if the domain is unbounded. With N and M the operators of
%   the generalized Neumann kernel, (I - N) mu = -M gam and
%   h = (M mu - (I - N) gam) / 2. Both have a value at each node.
%
%   et, etp   the curves and their derivatives at t = 2*pi*(0:n-1)/n, one curve
%             after another, with the domain on the left. On a graded mesh etp
%             may be 0, and nodes may coincide.
%   A         nowhere zero; usually exp(i*angle) in an unbounded domain, and
%             that times (et - alpha) in a bounded one that holds alpha
%   gam       the data at each node
%   n         the nodes on each curve
%   iprec     the precision of the fast sums, from -2 to 5 (full)
%   restart, gmrestol, maxit
%             as for gmres; restart may be []
%
%   If GMRES stops short, its result comes with the warning
%   stirflow:notConverged.
%
%   This is stirflow's replacement for the function of M. M. S. Nasser,
%   Electron. Trans. Numer. Anal. 44 (2015) 189-229.
%
%   See also fcau.

% ZFMM2DPART  Fast Cauchy sums, and their first two derivatives.
%
%   U = zfmm2dpart(iprec, nsource, source, dipstr, ifpot, ifgrad, ifhess, ...
%                  ntarget, target, ifpottarg, ifgradtarg, ifhesstarg)
%
%   With f(z) the sum over j of dipstr(j) / (z - z_j), the rows U.pot, U.grad
%   and U.hess hold f, f' and f'' at each source, less its own term. U.pottarg,
%   U.gradtarg and U.hesstarg hold them at the targets. U.ier is 0.
%
%   iprec            the precision, from -2 to 5 (full)
%   source, target   real, with a column [x; y] for each point
%   ifpot, ...       a field is there if its flag is 1
%
%   The call may end after 4, 5, 7 or 9 arguments. A set of three flags that is
%   not given whole counts as 1, 1, 1.
%
%   A target that is not finite, or lies on a source, gives NaN. Sources that
%   coincide are left out of each other's sums.
%
%   This is stirflow's replacement for the function of FMMLIB2D, by
%   L. Greengard and Z. Gimbutas.
%
%   See also fbie, fcau.

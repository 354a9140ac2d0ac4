// Whether the samplers behind the chosen series can be trusted.

function rankPlotChart(view, chains) {
  const bins = Object.keys(chains[0]).filter(name => name.startsWith('bin_'));
  const { equation, parameter } = chains[0];
  const even = 100 / bins.length;
  const traces = chains.map(chain => {
    const shares = bins.map(bin => (100 * chain[bin]) / sum(bins.map(other => chain[other])));
    return {
      type: 'bar',
      x: bins.map((_, place) => chain.chain + 0.84 * ((place + 0.5) / bins.length - 0.5)),
      y: shares,
      width: 0.84 / bins.length,
      marker: { color: translucent(colours.blue, 0.7) },
      hovertemplate: '%{y:.1f}% of its draws<extra></extra>',
    };
  });
  return chart(view, {
    id: `${equation}-rank-plot`,
    title: `${equationName(view, equation)} equation: ${parameter}`,
    remark: `Rank plot for ${view.institution}; ${view.model} model, τ = ${chains[0].tau}.`,
    height: 170,
    traces,
    layout: {
      barmode: 'overlay',
      shapes: [
        {
          type: 'line',
          xref: 'paper',
          x0: 0,
          x1: 1,
          y0: even,
          y1: even,
          line: { color: colours.ink, width: 1, dash: 'dot' },
        },
      ],
      xaxis: { title: axisTitle('Chain, or group of chains'), tickvals: column(chains, 'chain'), zeroline: false },
      yaxis: { ticksuffix: '%' },
    },
  });
}

function fitsTable(view, fits, parameters) {
  const worst = (fit, name, sign) => {
    const values = column(where(parameters, { equation: fit.equation }), name).filter(value => value !== null);
    return values.length > 0 ? sign * largest(values.map(value => sign * value)) : null;
  };
  return table({
    id: 'fits-table',
    title: `The fits of ${view.institution}`,
    remark: [
      'R-hat should be near 1. ESS is the effective number of draws. The hit rate, in sample, should be near τ.',
      hasAny(fits, 'leaning') &&
        'Leaning is the share of a fit’s precision that it borrowed from the centre of the distribution.',
    ],
    rows: fits,
    columns: [
      ['Equation', fit => equationName(view, fit.equation), 'name'],
      ['τ', fit => fit.tau],
      ['Status', fit => statusName(fit.status), 'name'],
      ['Dates', fit => whole(fit.observations)],
      ['Chains × draws', fit => fit.chains !== null && `${whole(fit.chains)} × ${whole(fit.draws)}`],
      ['Worst R-hat', fit => worst(fit, 'rhat', 1)?.toFixed(3)],
      ['Least bulk ESS', fit => whole(worst(fit, 'ess_bulk', -1))],
      ['Least tail ESS', fit => whole(worst(fit, 'ess_tail', -1))],
      ['Hit rate', fit => percent(fit.hit_rate)],
      hasAny(fits, 'leaning') && ['Leaning', fit => percent(fit.leaning)],
    ],
  });
}

function statusSentence(run, noun) {
  const statuses = Object.entries(run.statuses).filter(([, count]) => count > 0);
  const total = counted(sum(statuses.map(([, count]) => count)), noun);
  return statuses.length === 1 && statuses[0][0] === 'ok'
    ? `All ${total} of the run converged.`
    : `Of the run’s ${total}: ${statuses.map(([status, count]) => `${whole(count)} ${status === 'ok' ? 'converged' : statusName(status)}`).join(', ')}.`;
}

async function convergenceSection(view) {
  const [fits, parameters, chains] = await Promise.all(
    ['fits', 'parameters', 'rank_plots'].map(name => rowsOfFits(view, name)),
  );
  const remarks = fits.filter(fit => fit.message).map(fit => `${equationName(view, fit.equation)}: ${fit.message}`);
  return {
    id: 'convergence',
    link: 'Convergence',
    title: 'Convergence',
    parts: [
      paragraph(statusSentence(view.run, 'fit')),
      fits.length > 0 ? fitsTable(view, fits, parameters) : leftOutNotice(view, 'fits', 'The fits'),
      remarks.length > 0 && element('div.notice', bullets(remarks)),
      chains.length === 0
        ? leftOutNotice(view, 'rank_plots', 'The rank plots')
        : [
            pair(
              distinct(column(chains, 'equation')).map(equation => rankPlotChart(view, where(chains, { equation }))),
            ),
            element(
              'p.quiet',
              'A rank plot takes a fit’s slowest parameter, and shows the share of each chain’s draws in each tenth of all the draws. Chains that agree stay near the dotted line.',
            ),
          ],
    ],
  };
}

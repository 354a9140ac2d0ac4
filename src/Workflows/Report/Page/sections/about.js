// How the results came about: enough to repeat the run.

function aboutSection({ run, scenario }) {
  const settings = Object.entries(scenario.settings)
    .filter(([, value]) => value !== false)
    .map(([name, value]) => [`--${name}`, Array.isArray(value) ? shortened(value.join(', '), 400) : String(value)]);
  return {
    id: 'about',
    link: 'About',
    title: 'About this run',
    parts: [
      paragraph(
        `Made by covar ${run.command}, version ${run.version}, on the ${run.backend} back end.`,
        'VaR and CoVaR are Bayesian quantile regressions, after Bernardi, Gayraud and Petrella, “Bayesian inference for CoVaR”.',
        scenario.regressors.length > 0
          ? `The state and firm variables are ${listed(scenario.regressors, 30)}.`
          : 'There are no state or firm variables.',
      ),
      definitions(
        run.models
          .filter(model => scenario.settings.model.includes(model.name))
          .map(model => [`${capitalised(model.name)} model`, `${capitalised(model.description)}.`]),
      ),
      run.notes.length > 0 && folded('Notes on the data and settings', element('div.quiet', bullets(run.notes))),
      folded(
        'Input files',
        table({
          id: 'inputs-table',
          title: 'Input files',
          rows: run.inputs,
          columns: [
            ['Role', file => file.role, 'name'],
            ['File', file => file.name, 'name'],
            ['SHA-256', file => file.sha256, 'prose'],
          ],
        }),
      ),
      folded('Settings', definitions(settings)),
    ],
  };
}

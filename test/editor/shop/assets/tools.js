window.dash_clientside = {
  ...window.dash_clientside,
  tools: {
    shout: function (text) {
      return text.toUpperCase();
    },
  },
};

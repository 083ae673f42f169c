from core import events

LABEL = 'Count:'


@events.handler('step')
def step(count, payload, event):
    count['n'] += event['target']
    return None
